#pragma once

namespace snug {

/// A part of the program that is a file of its own, as its libraries take longer to load than a small job takes to
/// solve. The library and the tests have them linked in.
enum class Module { Print, Server };

/// Opens the modules' files, without loading them.
void hold_modules();
/// Lets the program's children use those files, even if the program is replaced meanwhile.
void share_modules_with_children();

/// The module's function that has the name of this one of the program's. Throws if the module cannot be loaded.
void* counterpart_in(Module module, void* stand_in);

template <auto StandIn>
auto in_module(Module module) {
  static void* const kFound = counterpart_in(module, reinterpret_cast<void*>(StandIn));
  return reinterpret_cast<decltype(StandIn)>(kFound);
}

}  // namespace snug
