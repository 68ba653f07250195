// The tools fill their memory once and exit, so page faults are a large part of their time. Large blocks and the start
// of the heap therefore ask for huge pages. This is linked into the tools alone: a library must not replace the
// allocator.

#include <malloc.h>
#include <sys/mman.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <new>

#ifdef MADV_HUGEPAGE

namespace {

constexpr std::size_t huge_page = std::size_t{2} << 20;

void* allocate(std::size_t size, std::size_t alignment) {
  void* block = nullptr;
  if (size >= huge_page) {
    size = (size + huge_page - 1) / huge_page * huge_page;
    if (posix_memalign(&block, huge_page, size) != 0) throw std::bad_alloc();
    madvise(block, size, MADV_HUGEPAGE);
  } else if (alignment <= alignof(std::max_align_t)) {
    block = std::malloc(std::max<std::size_t>(size, 1));
  } else if (posix_memalign(&block, alignment, std::max<std::size_t>(size, 1)) != 0) {
    block = nullptr;
  }
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

#ifdef __GLIBC__
/// Grows the heap once, by enough for a small run. Returns an untouched block that fills it up to its first huge page.
void* prepare_heap() {
  constexpr int reserve = 30 << 20;
  constexpr int usual_pad = 128 << 10;
  // Freed blocks are kept for the next use, and not returned to the system and faulted in again.
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, -1);
  mallopt(M_TOP_PAD, reserve);
  auto* filler = static_cast<char*>(std::malloc(huge_page));
  mallopt(M_TOP_PAD, usual_pad);
  if (filler == nullptr) return nullptr;
  const std::size_t length = 2 * huge_page - reinterpret_cast<std::uintptr_t>(filler) % huge_page;
  madvise(filler + length, reserve - huge_page, MADV_HUGEPAGE);
  return std::realloc(filler, length);
}

[[maybe_unused]] void* const heap_filler = prepare_heap();
#endif

}  // namespace

void* operator new(std::size_t size) { return allocate(size, 1); }
void* operator new(std::size_t size, std::align_val_t alignment) {
  return allocate(size, static_cast<std::size_t>(alignment));
}
void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, std::size_t /*size*/) noexcept { std::free(block); }
void operator delete(void* block, std::align_val_t /*alignment*/) noexcept { std::free(block); }
void operator delete(void* block, std::size_t /*size*/, std::align_val_t /*alignment*/) noexcept { std::free(block); }

#endif
