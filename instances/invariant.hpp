#pragma once

#include <stdexcept>

/// States something that a proof rests on. The test and sanitizer builds check it, and the others do not evaluate it.
#ifdef SNUG_CHECKS
#define SNUG_INVARIANT(...) ((__VA_ARGS__) ? void() : throw std::logic_error("a broken invariant: " #__VA_ARGS__))
#else
#define SNUG_INVARIANT(...) static_cast<void>(false && (__VA_ARGS__))
#endif
