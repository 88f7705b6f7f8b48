/* Every command and every option. */
#include "frontends/cli/commands.h"

// clang-format off
const struct command COMMANDS[] = {
    {"replay", "CAPTURE", REPLAY, 1, 1, "run the chip; report its state and the problems found",
     "ccbsim replay radio.sr --vcd pins.vcd --png glass.png", run_replay},
    {"decode", "CAPTURE", DECODE, 1, 1, "one line per transfer: time, address, block, what changed",
     "ccbsim decode radio.sal --changes", run_decode},
    {"info", "CAPTURE", INFO, 1, 1, "format, sample rate, duration, and each channel's edges",
     "ccbsim info radio.csv", run_info},
    {"view", "[CAPTURE]", VIEW, 0, 1, "the glass in a window; with no capture, design mode",
     "ccbsim view radio.sr --panel radio.json", run_view},
    {"chips", "[NAME]", CHIPS, 0, 1, "list the parts; for one, its pins, transfers and control bits",
     "ccbsim chips lc75809 --json > layout.json", run_chips},
    {"encode", "SCRIPT", ENCODE, 1, 1, "make bus traffic from a readable script",
     "ccbsim encode radio.ccb -o bus.vcd", run_encode},
    {"diff", "EXPECTED.vcd ACTUAL.vcd", DIFF, 2, 2, "compare two dumps",
     "ccbsim diff golden.vcd pins.vcd --shown", run_diff},
    {"test", "FOLDER", TEST, 1, 1, "replay a folder of cases against their golden dumps",
     "ccbsim test cases --junit results.xml", run_test},
    {NULL}};

#define AT(field) offsetof(struct options, field)
#define RUNS (DECODE | REPLAY | VIEW | CASE)
#define READS (RUNS | INFO)
#define COMPARES (REPLAY | DIFF | TEST | CASE)

const struct option OPTIONS[] = {
    {"--chip", "NAME", WORD, AT(run.chip), RUNS | ENCODE | DIFF, "the part; else found from the traffic"},
    {"--layout", "FILE", FILE_NAME, AT(run.layout), RUNS | ENCODE | DIFF, "replace the part's address and transfers"},
    {"--panel", "FILE", FILE_NAME, AT(run.panel), (RUNS & ~DECODE) | ENCODE | DIFF, "the glass's design: JSON or SVG"},
    {"--map", "CE=a,CL=b,DI=c", LIST, AT(run.map), RUNS, "channels for the wires; also INH, OSC, DO, or INH=none"},
    {"--invert", "NAMES", LIST, AT(run.invert), RUNS, "wires or channels to invert"},
    {"--glitch", "TIME", SPAN, AT(run.glitch), RUNS, "drop pulses shorter than this"},
    {"--rate", "HZ", HERTZ, AT(run.capture.rate), READS, "the sample rate, if the file lacks it"},
    {"--threshold", "VOLTS", VOLTS, AT(run.capture.threshold), READS, "for analog channels; else found from each"},
    {"--hysteresis", "VOLTS", VOLTS, AT(run.capture.hysteresis), READS, "its width; else a fifth of the swing"},
    {"--fosc", "HZ", HERTZ, AT(run.fosc), RUNS, "the oscillator; else the typical figure"},
    {"--vdd", "VOLTS", VOLTS, AT(run.vdd), RUNS, "the logic supply (5)"},
    {"--vlcd", "VOLTS", VOLTS, AT(run.vlcd), RUNS, "the glass's supply (5; 8 on the LC75878)"},
    {"--vlcd4", "VOLTS", VOLTS, AT(run.vlcd4), RUNS, "the foot of the LC75878's ladder (0)"},
    {"--press", "KD5@1s..1.2s", LIST, AT(run.presses), RUNS, "hold a key down; 100 ms if no end is given"},
    {"--from", "TIME", TIME, AT(from), REPLAY | VIEW | DIFF | CASE, "dump, compare or play from here"},
    {"--until", "TIME", TIME, AT(run.until), RUNS | DIFF, "stop here, or run on past the end"},
    {"--vcd", "FILE", FILE_NAME, AT(vcd), REPLAY, "dump the pins"},
    {"--pins", "PATTERNS", LIST, AT(pins), REPLAY | CASE, "dump only these outputs: 'COM*,S1_P1'"},
    {"--ladder", NULL, FLAG, AT(ladder), REPLAY | CASE, "dump steps of the bias ladder, not volts"},
    {"--timescale", "TIME", SPAN, AT(timescale), REPLAY | CASE, "of the dump (1ns)"},
    {"--gtkw", "FILE", FILE_NAME, AT(gtkw), REPLAY, "a GTKWave save file for the dump"},
    {"--png", "FILE", FILE_NAME, AT(png), REPLAY, "a picture of the glass at the end"},
    {"--width", "PIXELS", PIXELS, AT(width), REPLAY, "of the picture (1280)"},
    {"--expect", "FILE", FILE_NAME, AT(expect), REPLAY, "compare with a golden dump while running"},
    {"--shown", NULL, FLAG, AT(shown), COMPARES, "compare what is shown, not waveforms"},
    {"--settle", "TIME", SPAN, AT(settle), COMPARES, "the quiet after which a display has settled (5ms)"},
    {"--signals", "PATTERNS", LIST, AT(waves.signals), COMPARES, "compare only these"},
    {"--time-tolerance", "TIME", SPAN, AT(waves.slack), COMPARES, "forgive differences this short (0)"},
    {"--volt-tolerance", "VOLTS", VOLTS, AT(waves.volts), COMPARES, "forgive differences this small (1 microvolt)"},
    {"--offset", "TIME", TIME, AT(waves.offset), COMPARES & ~TEST, "how much later the actual side is"},
    {"--changes", NULL, FLAG, AT(changes), DECODE, "fold transfers that change nothing, as on a terminal"},
    {"-o", "FILE", FILE_NAME, AT(output), ENCODE, "write the bus as VCD"},
    {"--c-arrays", NULL, FLAG, AT(c_arrays), ENCODE, "print the transfers as C byte arrays"},
    {"--update", NULL, FLAG, AT(update), TEST, "write the golden dumps anew"},
    {"--junit", "FILE", FILE_NAME, AT(junit), TEST, "write the results as JUnit XML"},
    {"--pictures", "FOLDER", FILE_NAME, AT(pictures), TEST, "where failures' pictures go; else beside the cases"},
    {"--strict", NULL, FLAG, AT(strict), DECODE | REPLAY | TEST | CASE, "exit 1 on any warning"},
    {"--ignore", "CODES", LIST, AT(run.ignore), RUNS | TEST, "drop these diagnostics: 'tds,update-span'"},
    {"--json", NULL, FLAG, AT(json), CHIPS | INFO | DECODE | REPLAY | DIFF, "machine-readable output"},
    {"--help", NULL, FLAG, AT(help), ~(unsigned)CASE, "this text"},
    {NULL}};
