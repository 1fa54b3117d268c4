// Spells from other records of histories: wide tables, change events and ends of observation.
#ifndef CORRESPOND_CORE_HISTORIES_SPELL_SOURCES_H
#define CORRESPOND_CORE_HISTORIES_SPELL_SOURCES_H

#include <vector>

#include "core/histories/spells.h"

namespace correspond {

// One row per individual and one factor per period.
struct WideTable {
  Rows periods;
  const int* states;    // The code of each category's state, factor by factor.
  int no_state;         // The code for a missing answer.
  const double* edges;  // The start of each period, and then the end of the last.
};

// Fills the `offsets` of Histories. A spell is a run of periods in one state.
void count_wide_spells(const WideTable& table, int* offsets, const Runtime& runtime);

void write_wide_spells(const WideTable& table, const int* offsets, double* start, double* end,
                       int* state, const Runtime& runtime);

struct EventSurvey {
  bool sorted = true;  // When false, the rest means nothing.
  // The events, counted from 1, that are followed at the same observed time by another state.
  std::vector<int> simultaneous;
};

// Fills `end`: a state lasts until the next event, or the individual's time in `until`.
EventSurvey end_events(const Histories& x, const double* until, double* end,
                       const Runtime& runtime);

// Spells stop at the individual's time in `until`, and later ones get the code `no_state`.
void censor_spells(const Histories& x, const double* until, int no_state, double* end, int* state,
                   const Runtime& runtime);

}  // namespace correspond

#endif
