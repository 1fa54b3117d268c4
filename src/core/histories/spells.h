// Individuals who move between states over time, borrowed from the host.
#ifndef CORRESPOND_CORE_HISTORIES_SPELLS_H
#define CORRESPOND_CORE_HISTORIES_SPELLS_H

#include <vector>

#include "core/base/matrix.h"
#include "core/count/rows.h"

namespace correspond {

constexpr double never = infinity;
constexpr Index history_block = 2048;

// Spells, individual by individual and in order of their starts. States count from 0.
struct Histories {
  Index size = 0;
  const int* offsets = nullptr;  // Each individual's first spell, and then the number of spells.
  const double* start = nullptr;
  const double* end = nullptr;
  Factor state{};
  int unobserved = 0;               // The state of gaps, and of spells without a state.
  const int* absorbing = nullptr;   // By state: whether a last spell in it never ends.
  const double* weights = nullptr;  // Null means 1 for every individual.

  double weight(Index i) const { return weights == nullptr ? 1.0 : weights[i]; }
  int state_of(Index spell) const {
    const int slot = state.slot(spell);
    return slot == 0 ? unobserved : slot - 1;
  }

  // Whether a spell tells anything, after earlier ones that end at `exit`. One of no length does so
  // only as the entry into an absorbing state.
  bool is_seen(Index spell, double exit, double tolerance) const {
    const int k = state_of(spell);
    return k != unobserved && (end[spell] - start[spell] > tolerance ||
                               (absorbing[k] != 0 && start[spell] >= exit - tolerance));
  }
};

// Increasing cut points. Times closer than `tolerance` are one time, so that rounding makes no gap.
struct Timeline {
  const double* breaks;
  Index intervals;
  double tolerance;

  double first() const { return breaks[0]; }
  double last() const { return breaks[intervals]; }
};

// Calls visit(state, until) for consecutive stays that cover the timeline exactly.
template <typename Visit>
void for_each_stay(const Histories& x, Index i, const Timeline& timeline, const Visit& visit) {
  const double last = timeline.last();
  double now = timeline.first();
  const auto stay = [&](int state, double until) {
    if (until >= last - timeline.tolerance) until = last;
    if (until - now <= timeline.tolerance) return;
    visit(state, until);
    now = until;
  };
  int final_state = x.unobserved;
  double exit = -never;
  for (Index spell = x.offsets[i]; spell < x.offsets[i + 1]; ++spell) {
    if (!x.is_seen(spell, exit, timeline.tolerance)) continue;
    final_state = x.state_of(spell);
    exit = x.end[spell];
    stay(x.unobserved, x.start[spell]);
    stay(final_state, exit);
  }
  stay(x.absorbing[final_state] != 0 ? final_state : x.unobserved, last);
}

// Calls visit(state, interval, from, to) for the stays, cut at the breaks.
template <typename Visit>
void for_each_piece(const Histories& x, Index i, const Timeline& timeline, const Visit& visit) {
  Index interval = 0;
  double now = timeline.first();
  for_each_stay(x, i, timeline, [&](int state, double until) {
    while (interval < timeline.intervals && until - now > timeline.tolerance) {
      const double edge = timeline.breaks[interval + 1];
      const bool completes = until >= edge - timeline.tolerance;
      const double to = completes ? edge : until;
      visit(state, interval, now, to);
      now = to;
      interval += completes ? 1 : 0;
    }
  });
}

// Where each run of equal values starts, and then `size`.
template <typename Value>
std::vector<int> run_offsets(const Value* values, Index size) {
  std::vector<int> offsets;
  for (Index i = 0; i < size; ++i) {
    if (i == 0 || values[i] != values[i - 1]) offsets.push_back(static_cast<int>(i));
  }
  offsets.push_back(static_cast<int>(size));
  return offsets;
}

// What one pass over the spells finds. Faults are spell numbers, or -1. The times are those of the
// individuals with a weight, while they are observed.
struct SpellSurvey {
  bool sorted = true;  // When false, the rest means nothing.
  Index reversed = -1, overlapping = -1, overlapped = -1;
  double first_entry = never, last_entry = -never, first_exit = never, last_exit = -never;
};

SpellSurvey survey_spells(const Histories& x, double tolerance, const Runtime& runtime);

// Fills one column per state with the time spent in it, and one per interval with the state,
// counted from 1, in which most of the interval is spent. The earliest wins a tie.
void summarise_histories(const Histories& x, const Timeline& timeline,
                         const std::vector<double*>& time_spent,
                         const std::vector<int*>& main_state, const Runtime& runtime);

// The share of each group's weight in each state at increasing `times`: a row per time, a column
// per state and group, with the state varying fastest. Individuals without a group are left out.
Matrix state_shares(const Histories& x, const Timeline& timeline, const Factor& groups,
                    const VectorView& times, const Runtime& runtime);

// Writes each individual's state, counted from 1, at a `time` on the timeline. At a change it is
// the new state, and at the timeline's end the last one.
void states_at(const Histories& x, const Timeline& timeline, double time, int* states,
               const Runtime& runtime);

}  // namespace correspond

#endif
