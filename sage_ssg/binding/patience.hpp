// Lets a short call of Sage's libraries finish before an interrupt is raised.
//
// cysignals leaves such a call by a long jump, from wherever it is and on whichever thread got the
// signal. From inside malloc that hangs the process, and from another thread it crashes it. So
// these hooks take the signal back, and a timer repeats it until it arrives between two calls. A
// call that goes on for long is left by the jump as usual.
#pragma once

namespace ssg::patience {

// The start of cysignals' record.
struct State {
  volatile int depth, received;
};

void attach(State* state);

// Holds from now on, for the calling thread, or ends.
void set(bool wanted);

// Sends a signal to the patient thread in a little while, in place of any that waits. Zero is none.
void repeat(int signal);

// For cysignals' add_custom_signals. They run in its signal handler.
int is_blocked();
void unblock();
void set_pending(int signal);

}  // namespace ssg::patience
