/*
 * FST, by way of VCD. GTKWave's code trusts its input and exits on trouble, so it runs in a
 * program of its own, frontends/fst, which turns either format into the other.
 */
#ifndef SIM_VCD_FST_H
#define SIM_VCD_FST_H

#include "sim/host/process.h"
#include "sim/vcd/parser.h"

/* Gives it a job and a file. A failure is told under the file's `name`. */
bool fst_start_converter(struct process *converter, const char *job, FILE *file, const char *name,
                         struct error *error);

/* `head` has at least 32 bytes, which are zero past the end of the file. */
bool looks_like_fst(const char *head);

/* The rest is for the parser. If its text proves to be FST, the declarations take its place. */
bool fst_open_if_so(struct vcd *vcd);
void fst_close(struct fst *fst);

/* The next text will be the changes of the signals that are not skipped, from the start. */
void fst_restart(struct vcd *vcd);

/* As text_fill(). */
bool fst_fill(struct vcd *vcd);

/* Fails. */
bool fst_is_damaged(struct vcd *vcd, const char *reason);

#endif
