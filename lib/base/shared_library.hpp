#pragma once

#include <notchkit/base/error.hpp>

#include <dlfcn.h>

namespace notchkit {

/// A library that is loaded when a job needs it, and stays. Linking it would slow the start of every tool.
class SharedLibrary {
 public:
  /// `job` and `way_out` are for the errors.
  SharedLibrary(const char* name, const char* job, const char* way_out = "")
      : name_(name), way_out_(way_out), handle_(dlopen(name, RTLD_NOW | RTLD_LOCAL)) {
    if (handle_ == nullptr) throw InputError("{} needs {}; install it{}", job, name, way_out);
  }

  template <class Function>
  [[nodiscard]] Function* function(const char* name) const {
    void* address = dlsym(handle_, name);
    if (address == nullptr) throw InputError("{} lacks {}; install a newer one{}", name_, name, way_out_);
    return reinterpret_cast<Function*>(address);
  }

 private:
  const char* name_;
  const char* way_out_;
  void* handle_;
};

}  // namespace notchkit

/// Declares a member that stands for the function of the same name in the member `library`.
// NOLINTNEXTLINE(bugprone-macro-parentheses): it is a declaration
#define NOTCHKIT_IMPORT(name) decltype(::name)* name = library.function<decltype(::name)>(#name)
