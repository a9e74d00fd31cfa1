// What a run counts.

#ifndef ELBOW_CLIENT_LOAD_TALLY_H_
#define ELBOW_CLIENT_LOAD_TALLY_H_

#include <cstdint>
#include <map>
#include <string>

namespace elbow::load {

// Percentiles to within 1%, in memory that does not grow with the length of the run.
class Histogram {
 public:
  void Add(double milliseconds);
  // The least value that `percent` of those added do not exceed. 0 if there are none.
  double Percentile(double percent) const;
  int64_t count() const { return count_; }

 private:
  std::map<int, int64_t> buckets_;
  int64_t count_ = 0;
};

// For one kind of request.
struct Tally {
  int64_t answered = 0;
  // Requests that had no answer after all their attempts.
  int64_t lost = 0;
  int64_t cache_hits = 0;
  int64_t resends = 0;
  // From when a request or frame was due to its answer, so that waiting to be sent counts.
  Histogram latency;
  // From sending a request to its answer.
  Histogram round_trip;
  // As the server reports it.
  Histogram compute;
};

struct Report {
  // From the first request to the last answer, and at least the duration.
  double seconds = 0;
  // By "drag", "open", "repeat" and "health".
  std::map<std::string, Tally> requests;
  // Failed attempts by status code, whether or not a retry then succeeded.
  std::map<std::string, int64_t> errors;
  // Answers compared with a full run, and those that differed.
  int64_t checked = 0;
  int64_t wrong = 0;
  // The first lost or wrong answer, in words. Empty if the run passed.
  std::string problem;
};

}  // namespace elbow::load

#endif  // ELBOW_CLIENT_LOAD_TALLY_H_
