// The table of cross-products, through which every method sees the rows.
#ifndef CORRESPOND_CORE_COUNT_CROSS_PRODUCTS_H
#define CORRESPOND_CORE_COUNT_CROSS_PRODUCTS_H

#include "core/base/matrix.h"
#include "core/count/rows.h"

namespace correspond {

// X'WX: the Burt table, bordered by the sums and products of the numbers' deviations from
// `number_centres`. Tables of separate rows add up when they share these centres.
Matrix cross_products(const Rows& rows, const VectorView& number_centres, const Runtime& runtime);

// The covariance matrix of X from its cross-products, the numbers having been centred on their
// means. `levels` gives each factor's size. A missing answer counts as its factor's shares.
Matrix covariance(const MatrixView& products, const std::vector<int>& levels, double total_weight);

}  // namespace correspond

#endif
