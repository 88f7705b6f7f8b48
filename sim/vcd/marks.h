/* What ccbsim's own dumps say of themselves, in comments that other programs pass over. */
#ifndef SIM_VCD_MARKS_H
#define SIM_VCD_MARKS_H

enum { DUMP_FORMAT = 1 };

/* Before the names of the pins that a golden dump need not have. */
#define OPTIONAL_PINS_MARK "ccbsim-optional-pins"

/* The run failed or was interrupted. */
#define CUT_SHORT_MARK "ccbsim-cut-short"

#endif
