#include <notchkit/base/memory.hpp>

#include <sys/resource.h>

#include <algorithm>
#include <fstream>
#include <limits>
#include <string>

namespace notchkit {
namespace {

/// The number after a word of a file, or its first if the word is empty.
double number_after(const std::string& path, const std::string& key, double otherwise) {
  std::ifstream file(path);
  for (std::string word; word != key && file >> word;) {
  }
  double value = 0;
  return file >> value ? value : otherwise;
}

}  // namespace

double free_memory() {
  constexpr double unknown = std::numeric_limits<double>::infinity();
  constexpr double kibibyte = 1024;
  std::string group;
  std::getline(std::ifstream("/proc/self/cgroup"), group);
  group = "/sys/fs/cgroup" + group.substr(group.rfind(':') + 1);
  rlimit limit{RLIM_INFINITY, RLIM_INFINITY};
  getrlimit(RLIMIT_AS, &limit);
  return std::min({kibibyte * number_after("/proc/meminfo", "MemAvailable:", unknown),
                   number_after(group + "/memory.max", "", unknown) - number_after(group + "/memory.stat", "anon", 0),
                   static_cast<double>(limit.rlim_cur) - kibibyte * number_after("/proc/self/status", "VmSize:", 0)});
}

}  // namespace notchkit
