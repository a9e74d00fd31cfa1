// A run's report as text.

#ifndef ELBOW_CLIENT_LOAD_PRINT_H_
#define ELBOW_CLIENT_LOAD_PRINT_H_

#include <string>

#include "client/load/tally.h"

namespace elbow::load {

std::string ProgressLine(const Report& report);
std::string ReportTable(const Report& report);
std::string ReportJson(const Report& report);

}  // namespace elbow::load

#endif  // ELBOW_CLIENT_LOAD_PRINT_H_
