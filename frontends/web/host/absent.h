/* The words with which something is refused, after its name. */
#ifndef FRONTENDS_WEB_HOST_ABSENT_H
#define FRONTENDS_WEB_HOST_ABSENT_H

#define NEEDS_NATIVE "is not in ccbsim's page or npm package; use the native program"

#endif
