#include <cstdlib>
#include <iostream>

inline void Expect(bool holds, const char* what) {
  if (holds) return;
  std::cerr << "no longer true: " << what << "\n";
  std::exit(1);
}

#define EXPECT(...) Expect(static_cast<bool>(__VA_ARGS__), #__VA_ARGS__)
