file(GLOB sources CONFIGURE_DEPENDS *.c parts/*.c)
add_library(ccbsim_models OBJECT ${sources})
