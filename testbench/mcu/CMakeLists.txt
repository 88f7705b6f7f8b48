# The MCU's firmware, and the board under Verilator (with and without timing) and under Icarus.
find_program(RISCV_GCC riscv64-unknown-elf-gcc REQUIRED)
find_program(RISCV_OBJCOPY riscv64-unknown-elf-objcopy REQUIRED)
find_program(VERILATOR verilator REQUIRED)
find_program(IVERILOG iverilog REQUIRED)

set(here "${CMAKE_CURRENT_SOURCE_DIR}")
file(GLOB firmware_files CONFIGURE_DEPENDS firmware/*)
function(add_firmware name source)
    add_custom_command(OUTPUT ${name}.hex
        COMMAND ${RISCV_GCC} -march=rv32i -mabi=ilp32 -std=c11 -O2 -Wall -Wextra -Wconversion -Werror
                -ffreestanding -nostdlib -Wl,--no-warn-rwx-segments -T ${here}/firmware/link.ld ${ARGN}
                ${here}/firmware/start.S ${here}/firmware/ccb.c ${here}/firmware/${source} -lgcc
                -o ${name}.elf
        COMMAND ${RISCV_OBJCOPY} -O verilog --verilog-data-width=4 ${name}.elf ${name}.hex
        DEPENDS ${firmware_files} VERBATIM)
    add_custom_target(firmware_${name} ALL DEPENDS ${name}.hex)
endfunction()

add_firmware(instructions instructions.S)
add_firmware(tuner tuner.c)
add_firmware(tuner_too_fast tuner.c -DFAULT_FAST_CLOCK)
add_firmware(tuner_wrong_length tuner.c -DFAULT_WRONG_LENGTH)
add_firmware(tuner_demo tuner.c -DSTEP_US=150000 -DLAST_STATION=931)
add_firmware(tuner_bench tuner.c -DSTEP_US=20000 -DLAST_STATION=951)
add_firmware(dashboard dashboard.c)
add_firmware(keypad keypad.c)

set(design ${CCBSIM_HDL_MODULE} ${here}/rtl/rv32i.sv ${here}/rtl/mcu.sv ${here}/board.sv)
set(panels "PANELS=\"${PROJECT_SOURCE_DIR}/traces/examples\"")
function(add_verilated name in_all)
    add_custom_command(OUTPUT ${name}/${name}
        COMMAND ${CMAKE_COMMAND} -E env --unset=MAKEFLAGS ${VERILATOR} -Wall --build --Mdir ${name} -o ${name}
                -G${panels} -MAKEFLAGS -s ${design} ${ARGN}
                -LDFLAGS "$<TARGET_FILE:ccbsim_dpi> -Wl,-rpath,$<TARGET_FILE_DIR:ccbsim_dpi>"
        DEPENDS ${design} bench.sv harness.cpp VERBATIM)
    add_custom_target(${name}_model ${in_all} DEPENDS ${name}/${name})
    add_dependencies(${name}_model ccbsim_dpi ccbsim_hdl_module)
endfunction()

set(untimed --cc --exe --no-timing --top-module board ${here}/harness.cpp)
set(timed --binary --timing --top-module bench ${here}/bench.sv)
add_verilated(timed ALL ${timed} --trace)
add_verilated(untimed ALL ${untimed})
add_verilated(steady ALL ${timed} -GPOLL_NS=125)

set(radio_read -GDISPLAYS=1 -GREADS_OUTPUTS=1)
add_verilated(untimed_alone "" ${untimed} -GDISPLAYS=0)
add_verilated(untimed_radio "" ${untimed} ${radio_read})
add_verilated(untimed_plain "" ${untimed} ${radio_read} +define+CCBSIM_PLAIN)
add_verilated(timed_alone "" ${timed} -GDISPLAYS=0)
add_verilated(unread_radio "" ${timed} -GDISPLAYS=1)
add_verilated(steady_radio "" ${timed} ${radio_read} -GPOLL_NS=125)
add_verilated(steady_text "" ${timed} ${radio_read} -GPOLL_NS=125 -GASKS_TEXT=1)
add_verilated(steady_plain "" ${timed} ${radio_read} -GPOLL_NS=125 +define+CCBSIM_PLAIN)
add_verilated(polled_radio "" ${timed} ${radio_read} +define+CCBSIM_POLLED)
add_verilated(timed_radio "" ${timed} ${radio_read})

function(add_icarus name in_all displays)
    add_custom_command(OUTPUT ${name}.vvp
        COMMAND ${IVERILOG} -g2012 -s bench -Pbench.${panels} -Pbench.DISPLAYS=${displays}
                -L $<TARGET_FILE_DIR:ccbsim_vpi> -m ccbsim -o ${name}.vvp ${design} ${here}/bench.sv
        DEPENDS ${design} bench.sv ccbsim_vpi VERBATIM)
    add_custom_target(${name}_model ${in_all} DEPENDS ${name}.vvp)
    add_dependencies(${name}_model ccbsim_hdl_module)
endfunction()

add_icarus(icarus ALL 6)
add_icarus(icarus_radio "" 1)
add_icarus(icarus_alone "" 0)
