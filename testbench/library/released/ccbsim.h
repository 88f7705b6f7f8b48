/* The declarations of release 1.0, which every later library must honour. Never edit them. */
#ifndef CCBSIM_H
#define CCBSIM_H
#include <stdint.h>
typedef struct ccbsim ccbsim;
typedef int64_t ccbsim_time;
#define CCBSIM_NS INT64_C(1000)
#define CCBSIM_US INT64_C(1000000)
#define CCBSIM_MS INT64_C(1000000000)
#define CCBSIM_S INT64_C(1000000000000)
#define CCBSIM_NEVER INT64_MAX
typedef enum { CCBSIM_OK, CCBSIM_BAD_ARGUMENT, CCBSIM_BAD_TIME, CCBSIM_WRONG_STATE } ccbsim_status;
typedef enum { CCBSIM_LOW, CCBSIM_HIGH, CCBSIM_UNDEFINED } ccbsim_level;
typedef enum { CCBSIM_CE, CCBSIM_CL, CCBSIM_DI, CCBSIM_INH, CCBSIM_OSC } ccbsim_input;
typedef enum {
    CCBSIM_FOSC,
    CCBSIM_VDD,
    CCBSIM_VLCD,
    CCBSIM_VLCD4,
    CCBSIM_SAMPLE_PERIOD
} ccbsim_parameter;
typedef struct {
    const char *code;
    const char *message;
    int is_warning;
    int64_t count;
    ccbsim_time first;
} ccbsim_diagnostic;
typedef void ccbsim_pin_callback(void *user, ccbsim_time time, int pin, double volts);
typedef void ccbsim_diagnostic_callback(void *user, const ccbsim_diagnostic *diagnostic);
const char *ccbsim_version(void);
const char *ccbsim_part_name(int index);
ccbsim *ccbsim_create(const char *part);
void ccbsim_destroy(ccbsim *chip);
ccbsim_status ccbsim_configure(ccbsim *chip, ccbsim_parameter parameter, double value);
ccbsim_status ccbsim_set_input(ccbsim *chip, ccbsim_time time, ccbsim_input input,
                               ccbsim_level level);
ccbsim_status ccbsim_set_key(ccbsim *chip, ccbsim_time time, int key, int pressed);
ccbsim_status ccbsim_advance(ccbsim *chip, ccbsim_time time);
ccbsim_status ccbsim_tick(ccbsim *chip);
ccbsim_status ccbsim_finish(ccbsim *chip);
ccbsim_time ccbsim_now(const ccbsim *chip);
ccbsim_time ccbsim_next_change(ccbsim *chip);
const char *ccbsim_pin_name(const ccbsim *chip, int pin);
int ccbsim_pin_find(const ccbsim *chip, const char *name);
double ccbsim_pin_volts(ccbsim *chip, int pin);
ccbsim_level ccbsim_latch(const ccbsim *chip, const char *name);
void ccbsim_on_pin_change(ccbsim *chip, ccbsim_pin_callback *callback, void *user);
void ccbsim_on_diagnostic(ccbsim *chip, ccbsim_diagnostic_callback *callback, void *user);
const ccbsim_diagnostic *ccbsim_diagnostic_at(ccbsim *chip, int index);
#endif
