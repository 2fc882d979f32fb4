#pragma once

#include <span>

#include <Eigen/Core>

#include "ergoswarm/consensus/ledger.h"

namespace ergoswarm {

/// Adds to each column of `integrals` what a record's plan will have added to its integral, `ahead`
/// of the moment when the record is `age` seconds old. Past its end a plan goes on at its mean
/// rate.
void add_plan(const Record& record, double age, std::span<const double> ahead, double weight,
              Eigen::MatrixXd& integrals);

/// Adds to each column of `integrals` what all streams but `self` will have covered, `ahead` of
/// now.
///
/// Each teammate's latest stream is carried forward by its plan. Dead and far away look alike, so
/// the plan fades out once its record is several times older than usual, and is back with the next
/// record. What a stream has reported as covered never fades.
void add_teammates(const Ledger& ledger, StreamId self, double now, double period,
                   std::span<const double> ahead, Eigen::MatrixXd& integrals);

/// From 1 down to 0: how far the plan in an entry is still believed.
[[nodiscard]] double belief_in_plan(const Ledger& ledger, const Ledger::Entry& entry, double now,
                                    double period);

}  // namespace ergoswarm
