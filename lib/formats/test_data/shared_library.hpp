#pragma once

#include <notchkit/base/error.hpp>

#include <dlfcn.h>

namespace notchkit {

/// A library that is loaded when a workbook needs it, and stays. Linking libzip would bring OpenSSL with it, and slow
/// the start of every tool.
class SharedLibrary {
 public:
  explicit SharedLibrary(const char* name) : name_(name), handle_(dlopen(name, RTLD_NOW | RTLD_LOCAL)) {
    if (handle_ == nullptr) throw InputError("reading a workbook needs {}; install it, or save the sheet as CSV", name);
  }

  template <class Function>
  [[nodiscard]] Function* function(const char* name) const {
    void* address = dlsym(handle_, name);
    if (address == nullptr) throw InputError("{} lacks {}; install a newer one, or save the sheet as CSV", name_, name);
    return reinterpret_cast<Function*>(address);
  }

 private:
  const char* name_;
  void* handle_;
};

}  // namespace notchkit

/// Declares a member that stands for the function of the same name in the member `library`.
// NOLINTNEXTLINE(bugprone-macro-parentheses): it is a declaration
#define NOTCHKIT_IMPORT(name) decltype(::name)* name = library.function<decltype(::name)>(#name)
