#include "bindings/bind_base.h"
#include "core/count/arrow.h"

using namespace correspond;

namespace {

std::vector<const ArrowArray*> as_arrow_batches(const Rcpp::List& batches) {
  std::vector<const ArrowArray*> arrays;
  for (SEXP batch : batches) {
    const auto* array = static_cast<const ArrowArray*>(R_ExternalPtrAddr(batch));
    if (array == nullptr || array->release == nullptr) Rcpp::stop("A released Arrow batch.");
    arrays.push_back(array);
  }
  return arrays;
}

Index total_length(const std::vector<const ArrowArray*>& arrays) {
  Index size = 0;
  for (const ArrowArray* array : arrays) size += array->length;
  return size;
}

}  // namespace

// One `child` (from 1) of the batches: intervals as seconds, or else 64-bit integers as the bits of
// an integer64, whose NA has those of a negative zero.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector core_arrow_numbers(const Rcpp::List& batches, int child, bool intervals) {
  const std::vector<const ArrowArray*> arrays = as_arrow_batches(batches);
  Rcpp::NumericVector values = new_vector(total_length(arrays));
  if (intervals) {
    read_intervals(arrays, child - 1, NA_REAL, values.begin());
  } else {
    read_longs(arrays, child - 1, -0.0, values.begin());
  }
  return values;
}

// `batches` are nanoarrow's pointers. `layout` gives each column's `child` (from 1), `index_bytes`
// and `offset_bytes`. Gives one factor for each, its levels in order of appearance; if the batches'
// `dictionaries` differ, they are an attribute.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_arrow_factors(const Rcpp::List& batches, const Rcpp::List& layout,
                              const Rcpp::List& runtime) {
  const std::vector<const ArrowArray*> arrays = as_arrow_batches(batches);
  const Index size = total_length(arrays);
  const Rcpp::IntegerVector child = layout["child"], index_bytes = layout["index_bytes"],
                            offset_bytes = layout["offset_bytes"];
  Rcpp::List factors(child.size());
  std::vector<TextColumn> columns;
  for (Index j = 0; j < child.size(); ++j) {
    Rcpp::IntegerVector codes = new_integers(size);
    factors[j] = codes;
    columns.push_back({child[j] - 1, index_bytes[j], offset_bytes[j], codes.begin()});
  }
  const auto found = code_text(arrays, columns, NA_INTEGER, as_runtime(runtime));
  for (Index j = 0; j < child.size(); ++j) {
    Rcpp::CharacterVector levels(found[j].labels.size());
    for (Index k = 0; k < levels.size(); ++k) {
      const std::string& label = found[j].labels[k];
      if (label.find('\0') != std::string::npos) Rcpp::stop("A label holds a zero byte.");
      SET_STRING_ELT(levels, k, Rf_mkCharCE(label.c_str(), CE_UTF8));
    }
    Rcpp::IntegerVector codes = factors[j];
    codes.attr("levels") = levels;
    codes.attr("class") = "factor";
    if (found[j].dictionaries.size() > 1) codes.attr("dictionaries") = found[j].dictionaries;
  }
  return factors;
}
