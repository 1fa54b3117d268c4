#include "core/count/arrow.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <stdexcept>
#include <string_view>

namespace correspond {
namespace {

// Open addressing. A label of up to eight bytes is known by its `head` and size alone.
class LabelCodes {
 public:
  // `end` is where the memory that holds `text` stops.
  int code(std::string_view text, const char* end) {
    const std::uint64_t head = head_of(text, end);
    for (std::size_t at = hash(head, text);; at = (at + 1) & (slots_.size() - 1)) {
      const Slot& slot = slots_[at];
      if (slot.code == 0) return add(head, text);
      if (slot.head == head && slot.size == text.size() &&
          (text.size() <= 8 || labels_[slot.code - 1] == text)) {
        return slot.code;
      }
    }
  }

  std::vector<std::string> take_labels() { return std::move(labels_); }

 private:
  struct Slot {
    std::uint64_t head = 0;
    std::uint32_t size = 0;
    int code = 0;
  };

  static std::uint64_t word_at(const void* bytes) {
    std::uint64_t word = 0;
    std::memcpy(&word, bytes, 8);
    return word;
  }

  static std::uint64_t head_of(std::string_view text, const char* end) {
    static constexpr std::array<unsigned char, 16> mask{255, 255, 255, 255, 255, 255, 255, 255};
    const std::size_t size = std::min<std::size_t>(text.size(), 8);
    if (end - text.data() >= 8) return word_at(text.data()) & word_at(&mask[8 - size]);
    std::uint64_t head = 0;
    if (size > 0) std::memcpy(&head, text.data(), size);
    return head;
  }

  std::size_t hash(std::uint64_t head, std::string_view text) const {
    const auto mix = [](std::uint64_t x) { return (x ^ (x >> 32)) * 0x9E3779B97F4A7C15U; };
    std::uint64_t mixed = mix(head);
    for (std::size_t at = 8; at < text.size(); at += 8) {
      mixed = mix(mixed + word_at(&text[std::min(at, text.size() - 8)]));
    }
    return mixed >> shift_;
  }

  void place(const Slot& slot) {
    std::size_t at = hash(slot.head, labels_[slot.code - 1]);
    while (slots_[at].code != 0) at = (at + 1) & (slots_.size() - 1);
    slots_[at] = slot;
  }

  int add(std::uint64_t head, std::string_view text) {
    labels_.emplace_back(text);
    const auto code = static_cast<int>(labels_.size());
    place({head, static_cast<std::uint32_t>(text.size()), code});
    if (4 * labels_.size() > slots_.size()) {
      std::vector<Slot> old(2 * slots_.size());
      old.swap(slots_);
      --shift_;
      for (const Slot& slot : old) {
        if (slot.code != 0) place(slot);
      }
    }
    return code;
  }

  std::vector<std::string> labels_;
  std::vector<Slot> slots_ = std::vector<Slot>(1024);
  std::size_t shift_ = 64 - 10;
};

// Rows `first` to `first + size` of an array's buffers.
struct ArraySlice {
  const ArrowArray& array;
  Index first, size;

  template <typename Value, typename Code>
  void write(Value* codes, Value missing, const Code code_of) const {
    const auto* valid = static_cast<const unsigned char*>(array.buffers[0]);
    const Index start = first, count = size;
    if (array.null_count == 0 || valid == nullptr) {
      for (Index i = 0; i < count; ++i) codes[i] = code_of(start + i);
      return;
    }
    for (Index i = 0, row = start; i < count; ++i, ++row) {
      codes[i] = (valid[row / 8] >> (row % 8) & 1) != 0 ? code_of(row) : missing;
    }
  }
};

// A batch may be a slice of its children, which may be slices themselves.
ArraySlice child_slice(const ArrowArray& batch, Index child) {
  if (child >= batch.n_children) throw std::invalid_argument("Malformed Arrow batch.");
  const ArrowArray& array = *batch.children[child];
  return {array, array.offset + batch.offset, batch.length};
}

// Writes `convert` of each value of one child, which is stored as a `Stored`.
template <typename Stored, typename Convert>
void read_values(const std::vector<const ArrowArray*>& batches, Index child, double missing,
                 double* values, const Convert convert) {
  for (const ArrowArray* batch : batches) {
    const ArraySlice slice = child_slice(*batch, child);
    if (slice.array.n_buffers != 2) throw std::invalid_argument("Malformed Arrow numbers.");
    const auto* bytes = static_cast<const char*>(slice.array.buffers[1]);
    slice.write(values, missing, [bytes, convert](Index row) {
      Stored stored{};
      std::memcpy(&stored, bytes + row * sizeof(Stored), sizeof(Stored));
      return convert(stored);
    });
    values += slice.size;
  }
}

struct MonthDayNano {
  std::int32_t months, days;
  std::int64_t nanoseconds;
};

template <typename Offset>
void code_strings(const ArraySlice& slice, LabelCodes& labels, int missing, int* codes) {
  if (slice.array.n_buffers != 3) throw std::invalid_argument("Malformed Arrow strings.");
  if (slice.size == 0) return;
  const auto* offsets = static_cast<const Offset*>(slice.array.buffers[1]);
  const auto* bytes = static_cast<const char*>(slice.array.buffers[2]);
  const char* const end = bytes + offsets[slice.first + slice.size];
  slice.write(codes, missing, [&labels, offsets, bytes, end](Index row) {
    const auto size = static_cast<std::size_t>(offsets[row + 1] - offsets[row]);
    return labels.code({bytes + offsets[row], size}, end);
  });
}

template <typename Key>
void code_indices(const ArraySlice& slice, const std::vector<int>& known, int missing, int* codes) {
  const auto* keys = static_cast<const Key*>(slice.array.buffers[1]);
  slice.write(codes, missing, [keys, entries = known.data(), count = known.size()](Index row) {
    if (keys[row] >= count) throw std::invalid_argument("An Arrow index is not in its dictionary.");
    return entries[keys[row]];
  });
}

void code_slice(const ArraySlice& slice, const TextColumn& column, LabelCodes& labels,
                std::vector<std::vector<int>>& dictionaries, int missing, int* codes) {
  const auto strings =
      column.offset_bytes == 8 ? &code_strings<std::int64_t> : &code_strings<std::int32_t>;
  if (column.index_bytes == 0) return strings(slice, labels, missing, codes);
  const ArrowArray* const dictionary = slice.array.dictionary;
  if (dictionary == nullptr) throw std::invalid_argument("Malformed Arrow dictionary.");
  std::vector<int> known(dictionary->length);
  strings({*dictionary, dictionary->offset, dictionary->length}, labels, missing, known.data());
  const int bytes = column.index_bytes;
  (bytes == 1   ? &code_indices<std::uint8_t>
   : bytes == 2 ? &code_indices<std::uint16_t>
   : bytes == 4 ? &code_indices<std::uint32_t>
                : &code_indices<std::uint64_t>)(slice, known, missing, codes);
  if (std::find(dictionaries.begin(), dictionaries.end(), known) == dictionaries.end()) {
    dictionaries.push_back(std::move(known));
  }
}

}  // namespace

std::vector<TextLabels> code_text(const std::vector<const ArrowArray*>& batches,
                                  const std::vector<TextColumn>& columns, int missing,
                                  const Runtime& runtime) {
  std::vector<TextLabels> result(columns.size());
  parallel_for(runtime, static_cast<Index>(columns.size()), [&](Index j, int) {
    const TextColumn& column = columns[j];
    LabelCodes labels;
    int* codes = column.codes;
    for (const ArrowArray* batch : batches) {
      code_slice(child_slice(*batch, column.child), column, labels, result[j].dictionaries, missing,
                 codes);
      codes += batch->length;
    }
    result[j].labels = labels.take_labels();
  });
  return result;
}

void read_longs(const std::vector<const ArrowArray*>& batches, Index child, double missing,
                double* bits) {
  read_values<double>(batches, child, missing, bits, [](double same) { return same; });
}

void read_intervals(const std::vector<const ArrowArray*>& batches, Index child, double missing,
                    double* seconds) {
  read_values<MonthDayNano>(batches, child, missing, seconds, [](const MonthDayNano& x) {
    return (30.0 * x.months + x.days) * 86400 + static_cast<double>(x.nanoseconds) / 1e9;
  });
}

}  // namespace correspond
