#include "core/histories/spell_sources.h"

#include <stdexcept>

namespace correspond {
namespace {

// Calls enter(individual, period, state) at the start of each spell, in order of time.
template <typename Enter>
void for_each_entry(const WideTable& table, const Runtime& runtime, const Enter& enter) {
  const Rows& periods = table.periods;
  const std::vector<Index> offsets = periods.offsets();
  parallel_blocks(runtime, periods.size, history_block, [&](Index begin, Index end, int) {
    std::vector<int> previous(end - begin);
    for (Index j = 0; j < periods.factor_count(); ++j) {
      for (Index i = begin; i < end; ++i) {
        const int slot = periods.factors[j].slot(i);
        const int state = slot == 0 ? table.no_state : table.states[offsets[j] + slot - 1];
        if (j == 0 || state != previous[i - begin]) enter(i, j, state);
        previous[i - begin] = state;
      }
    }
  });
}

}  // namespace

void count_wide_spells(const WideTable& table, int* offsets, const Runtime& runtime) {
  const Index size = table.periods.size;
  std::fill_n(offsets, size + 1, 0);
  for_each_entry(table, runtime, [&](Index i, Index, int) { ++offsets[i + 1]; });
  for (Index i = 0; i < size; ++i) {
    if (offsets[i + 1] > std::numeric_limits<int>::max() - offsets[i]) {
      throw std::length_error("There are too many spells.");
    }
    offsets[i + 1] += offsets[i];
  }
}

void write_wide_spells(const WideTable& table, const int* offsets, double* start, double* end,
                       int* state, const Runtime& runtime) {
  std::vector<int> next(offsets, offsets + table.periods.size);
  const double last = table.edges[table.periods.factor_count()];
  for_each_entry(table, runtime, [&](Index i, Index period, int entered) {
    const int spell = next[i]++;
    start[spell] = table.edges[period];
    end[spell] = last;
    state[spell] = entered;
    if (period > 0) end[spell - 1] = start[spell];
  });
}

EventSurvey end_events(const Histories& x, const double* until, double* end,
                       const Runtime& runtime) {
  EventSurvey found;
  for (Index i = 0; i < x.size && found.sorted; ++i) {
    if (i % history_block == 0) runtime.poll(static_cast<double>(i) / static_cast<double>(x.size));
    const int last = x.offsets[i + 1] - 1;
    for (int event = x.offsets[i]; event < last; ++event) {
      const double start = x.start[event];
      end[event] = x.start[event + 1];
      if (end[event] < start) found.sorted = false;
      if (end[event] == start && start < until[i] &&
          x.state.slot(event) != x.state.slot(event + 1)) {
        found.simultaneous.push_back(event + 1);
      }
    }
    end[last] = std::max(x.start[last], until[i]);
  }
  return found;
}

void censor_spells(const Histories& x, const double* until, int no_state, double* end, int* state,
                   const Runtime& runtime) {
  parallel_blocks(runtime, x.size, history_block, [&](Index begin, Index stop, int) {
    for (Index i = begin; i < stop; ++i) {
      for (Index spell = x.offsets[i]; spell < x.offsets[i + 1]; ++spell) {
        const bool late = x.start[spell] > until[i];
        end[spell] = late ? x.start[spell] : std::min(x.end[spell], until[i]);
        state[spell] = late ? no_state : x.state.codes[spell];
      }
    }
  });
}

}  // namespace correspond
