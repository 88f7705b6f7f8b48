add_executable(bench_library library.c)
target_link_libraries(bench_library PRIVATE ccbsim::static)
add_executable(bench_network network.c)
target_link_libraries(bench_network PRIVATE ccbsim_core)
add_executable(bench_render render.c)
target_link_libraries(bench_render PRIVATE ccbsim_render)

add_custom_target(benchmarks)
add_dependencies(benchmarks ccbsim_cli bench_library bench_network bench_render firmware_tuner firmware_tuner_bench
                 icarus_alone_model icarus_radio_model
                 timed_alone_model timed_radio_model unread_radio_model steady_radio_model polled_radio_model
                 untimed_alone_model untimed_radio_model untimed_plain_model
                 steady_text_model steady_plain_model)

if(TARGET ccbsim_avr)
    add_executable(simavr_alone simavr_alone.c)
    target_link_libraries(simavr_alone PRIVATE PkgConfig::SIMAVR)
    add_dependencies(benchmarks simavr_alone)
endif()
