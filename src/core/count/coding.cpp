#include "core/count/coding.h"

#include <cmath>
#include <cstring>

namespace correspond {
namespace {

// Open addressing. A few keys get a table so empty that each is nearly always in its first slot,
// which keeps the branch on a hit predictable.
template <typename Key>
class Dictionary {
 public:
  struct Entry {
    Key key = 0;
    int code = 0;  // 0 marks a free slot.
  };

  // The entry of `key`, or the free one where it belongs.
  const Entry& find(Key key) const { return entries_[position(key)]; }

  // Calls found(row, code) from `row` on, and gives the first row whose key is not in its first
  // slot.
  template <typename KeyAt, typename Found>
  Index run(Index row, Index size, const KeyAt key_at, const Found found) const {
    const Entry* const entries = entries_.data();
    const std::size_t shift = shift_;
#pragma GCC unroll 4
    for (; row < size; ++row) {
      const Key key = key_at(row);
      const Entry entry = entries[hash(key) >> shift];
      if (entry.key != key || entry.code == 0) break;
      found(row, entry.code);
    }
    return row;
  }

  void add(Key key, int code) {
    entries_[position(key)] = {key, code};
    ++count_;
    const std::size_t room = entries_.size() < roomy_size ? 64 : 2;
    if (count_ * room > entries_.size()) grow();
  }

 private:
  static constexpr std::size_t roomy_size = 1 << 14;

  // The bits that vary are the highest of a double and the low ones of an address.
  static std::uint64_t hash(std::uint64_t key) { return (key ^ (key >> 32)) * 0x9E3779B97F4A7C15U; }

  std::size_t position(Key key) const {
    std::size_t at = hash(key) >> shift_;
    while (entries_[at].key != key && entries_[at].code != 0) at = (at + 1) & (entries_.size() - 1);
    return at;
  }

  void grow() {
    std::vector<Entry> old(2 * entries_.size());
    old.swap(entries_);
    --shift_;
    for (const Entry& entry : old) {
      if (entry.code != 0) entries_[position(entry.key)] = entry;
    }
  }

  std::vector<Entry> entries_ = std::vector<Entry>(256);
  std::size_t count_ = 0;
  std::size_t shift_ = 64 - 8;
};

template <typename Key>
std::vector<Index> code_column(const KeyColumn& column, Index size) {
  const auto* bytes = static_cast<const unsigned char*>(column.keys);
  const auto key_at = [bytes](Index row) {
    Key key = 0;
    std::memcpy(&key, bytes + row * sizeof(Key), sizeof(Key));
    return key;
  };
  Dictionary<Key> dictionary;
  for (std::size_t k = 0; k < column.known_rows.size(); ++k) {
    dictionary.add(key_at(column.known_rows[k]), column.known_codes[k]);
  }
  std::vector<Index> new_rows;
  int* const codes = column.codes;
  map_now(codes, size * sizeof(int));
  const auto skip_known = [&](Index row) {
    if (codes == nullptr) return dictionary.run(row, size, key_at, [](Index, int) {});
    return dictionary.run(row, size, key_at, [codes](Index at, int code) { codes[at] = code; });
  };
  for (Index row = skip_known(0); row < size; row = skip_known(row + 1)) {
    const Key key = key_at(row);
    int code = dictionary.find(key).code;
    if (code == 0) {
      new_rows.push_back(row);
      code = column.levels + static_cast<int>(new_rows.size());
      dictionary.add(key, code);
    }
    if (codes != nullptr) codes[row] = code;
  }
  return new_rows;
}

bool copy_column(const int* values, double* copy, Index size, double missing) {
  for (Index row = 0; copy != nullptr && row < size; ++row) {
    copy[row] = values[row] == std::numeric_limits<int>::min() ? missing : values[row];
  }
  return false;
}

bool copy_column(const double* values, double* copy, Index size, double /*missing*/) {
  bool infinite = false;
  for (Index row = 0; row < size; ++row) {
    infinite |= std::isinf(values[row]);
    if (copy != nullptr) copy[row] = values[row];
  }
  return infinite;
}

}  // namespace

std::vector<std::vector<Index>> code_columns(const std::vector<KeyColumn>& columns, Index size,
                                             const Runtime& runtime) {
  std::vector<std::vector<Index>> new_rows(columns.size());
  parallel_for(runtime.sized_for(size), static_cast<Index>(columns.size()), [&](Index j, int) {
    new_rows[j] = columns[j].key_bytes == 4 ? code_column<std::uint32_t>(columns[j], size)
                                            : code_column<std::uint64_t>(columns[j], size);
  });
  return new_rows;
}

std::vector<int> copy_numbers(const std::vector<NumberColumn>& columns, Index size, double missing,
                              const Runtime& runtime) {
  std::vector<int> infinite(columns.size());
  parallel_for(runtime.sized_for(size), static_cast<Index>(columns.size()), [&](Index j, int) {
    map_now(columns[j].copy, size * sizeof(double));
    const auto copy = [&](auto values) {
      return copy_column(values, columns[j].copy, size, missing);
    };
    infinite[j] = std::visit(copy, columns[j].values);
  });
  return infinite;
}

}  // namespace correspond
