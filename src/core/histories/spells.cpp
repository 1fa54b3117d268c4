#include "core/histories/spells.h"

#include "core/count/sums.h"

namespace correspond {
namespace {

// False at the first fault, which it records.
bool survey_individual(const Histories& x, Index i, double tolerance, SpellSurvey& found) {
  Index previous = -1;
  double entry = never, exit = -never;
  bool absorbed = false;
  for (Index spell = x.offsets[i]; spell < x.offsets[i + 1]; ++spell) {
    const double start = x.start[spell], end = x.end[spell];
    if (spell > x.offsets[i] && start < x.start[spell - 1]) found.sorted = false;
    if (end < start - tolerance) found.reversed = spell;
    const bool empty = end - start <= tolerance;
    if (!empty && previous >= 0 && start < x.end[previous] - tolerance) {
      found.overlapping = spell;
      found.overlapped = previous;
    }
    if (!found.sorted || found.reversed >= 0 || found.overlapping >= 0) return false;
    if (!empty) previous = spell;
    if (!x.is_seen(spell, exit, tolerance)) continue;
    entry = std::min(entry, start);
    exit = end;
    absorbed = x.absorbing[x.state_of(spell)] != 0;
  }
  if (entry == never || x.weight(i) == 0) return true;
  found.first_entry = std::min(found.first_entry, entry);
  found.last_entry = std::max(found.last_entry, entry);
  if (!absorbed) found.first_exit = std::min(found.first_exit, exit);
  found.last_exit = std::max(found.last_exit, exit);
  return true;
}

// The weights of which state_shares() gives the shares.
Matrix occupancy(const Histories& x, const Timeline& timeline, const Factor& groups,
                 const VectorView& times, const Runtime& runtime) {
  const Index count = times.size(), states = x.state.levels;
  const double* const first = times.data();
  const auto add_changes = [&](Index begin, Index end, Matrix& changes) {
    for (Index i = begin; i < end; ++i) {
      const Index group = groups.slot(i) - 1;
      if (group < 0) continue;
      Index from = 0;
      for_each_stay(x, i, timeline, [&](int state, double until) {
        const Index to =
            until == timeline.last()
                ? count
                : std::lower_bound(first + from, first + count, until - timeline.tolerance) - first;
        if (to == from) return;
        changes(from, group * states + state) += x.weight(i);
        changes(to, group * states + state) -= x.weight(i);
        from = to;
      });
    }
  };
  Matrix sums =
      sum_blocks(runtime, x.size, history_block, count + 1, states * groups.levels, add_changes);
  for (Index column = 0; column < sums.cols(); ++column) {
    for (Index t = 1; t < count; ++t) sums(t, column) += sums(t - 1, column);
  }
  return sums.topRows(count);
}

}  // namespace

SpellSurvey survey_spells(const Histories& x, double tolerance, const Runtime& runtime) {
  SpellSurvey found;
  for (Index i = 0; i < x.size && survey_individual(x, i, tolerance, found); ++i) {
    if (i % history_block == 0) runtime.poll(static_cast<double>(i) / static_cast<double>(x.size));
  }
  // An overlap can be an effect of disorder further on.
  for (Index i = 0; i < x.size && found.sorted && found.overlapping >= 0; ++i) {
    found.sorted = std::is_sorted(x.start + x.offsets[i], x.start + x.offsets[i + 1]);
  }
  found.first_exit = std::min(found.first_exit, found.last_exit);
  return found;
}

void summarise_histories(const Histories& x, const Timeline& timeline,
                         const std::vector<double*>& time_spent,
                         const std::vector<int*>& main_state, const Runtime& runtime) {
  parallel_blocks(runtime, x.size, history_block, [&](Index begin, Index end, int) {
    for (double* column : time_spent) std::fill(column + begin, column + end, 0.0);
    std::vector<double> spent(x.state.levels, 0.0);
    std::vector<int> met;
    for (Index i = begin; i < end; ++i) {
      for_each_piece(x, i, timeline, [&](int state, Index interval, double from, double to) {
        time_spent[state][i] += to - from;
        if (main_state.empty()) return;
        if (spent[state] == 0) met.push_back(state);
        spent[state] += to - from;
        if (to < timeline.breaks[interval + 1]) return;
        int longest = met.front();
        for (const int k : met) {
          if (spent[k] > spent[longest] + timeline.tolerance) longest = k;
        }
        main_state[interval][i] = longest + 1;
        for (const int k : met) spent[k] = 0;
        met.clear();
      });
    }
  });
}

void states_at(const Histories& x, const Timeline& timeline, double time, int* states,
               const Runtime& runtime) {
  parallel_blocks(runtime, x.size, history_block, [&](Index begin, Index end, int) {
    for (Index i = begin; i < end; ++i) {
      double from = -never;
      for_each_stay(x, i, timeline, [&](int state, double until) {
        if (time >= from - timeline.tolerance) states[i] = state + 1;
        from = until;
      });
    }
  });
}

Matrix state_shares(const Histories& x, const Timeline& timeline, const Factor& groups,
                    const VectorView& times, const Runtime& runtime) {
  Matrix shares = occupancy(x, timeline, groups, times, runtime);
  if (x.weights != nullptr) {
    // Weights leave rounding errors where a state has emptied, and counts do not.
    std::vector<double> active(x.size);
    for (Index i = 0; i < x.size; ++i) active[i] = x.weights[i] > 0 ? 1 : 0;
    Histories counted = x;
    counted.weights = active.data();
    const Matrix counts = occupancy(counted, timeline, groups, times, runtime);
    for (Index cell = 0; cell < shares.size(); ++cell) {
      if (counts(cell) <= 0 || shares(cell) < 0) shares(cell) = 0;
    }
  }
  const Index states = x.state.levels, cells = shares.rows() * states;
  for (Index group = 0; group < groups.levels; ++group) {
    double total = 0;
    for (Index k = 0; k < states; ++k) total += shares(0, group * states + k);
    const double scale = total > 0 ? 1 / total : 0;
    for (Index cell = 0; cell < cells; ++cell) shares(group * cells + cell) *= scale;
  }
  return shares;
}

}  // namespace correspond
