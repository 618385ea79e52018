# The program, its modules and the starter.
snug_objects(snug_main engine/program/main.cpp)
target_link_libraries(snug_main PRIVATE snug_engine_headers)

add_executable(snug engine/program/modules.cpp engine/program/stand_ins.cpp $<TARGET_OBJECTS:snug_main> ${first_objects}
               ${later_objects})
# The modules call the program's functions.
set_target_properties(snug PROPERTIES ENABLE_EXPORTS ON)
target_link_libraries(snug PRIVATE snug_engine_headers ${program_libraries} ${CMAKE_DL_LIBS})
set(installed_modules ${CMAKE_INSTALL_LIBDIR}/snug)
file(RELATIVE_PATH from_program ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/snug)
target_compile_definitions(snug PRIVATE SNUG_INSTALLED_MODULES="${from_program}")

foreach(module print server)
  add_library(snug_${module} MODULE ${${module}_objects})
  set_target_properties(snug_${module} PROPERTIES OUTPUT_NAME ${module} PREFIX "" DEBUG_POSTFIX ""
                                                  LIBRARY_OUTPUT_DIRECTORY $<TARGET_FILE_DIR:snug>/modules)
  target_link_libraries(snug_${module} PRIVATE fmt::fmt ${${module}_libraries})
  # Within a module, calls go to its own functions, and not round by the stand-ins.
  target_link_options(snug_${module} PRIVATE LINKER:-Bsymbolic-functions LINKER:-z,undefs)
  add_dependencies(snug snug_${module})
endforeach()

add_custom_command(OUTPUT missing.ld DEPENDS snug_first ${first_objects} snug_main engine/program/missing.cmake VERBATIM
                   COMMAND ${CMAKE_COMMAND} -DNM=${CMAKE_NM} "-DOBJECTS=$<TARGET_OBJECTS:snug_main>;${first_objects}"
                           -DOUTPUT=missing.ld -P ${CMAKE_CURRENT_LIST_DIR}/missing.cmake)
add_executable(snug_starter EXCLUDE_FROM_ALL engine/program/starter.cpp missing.ld $<TARGET_OBJECTS:snug_main>
               ${first_objects})
set_target_properties(snug_starter PROPERTIES LINK_DEPENDS ${PROJECT_BINARY_DIR}/missing.ld)
target_link_libraries(snug_starter PRIVATE snug_engine_headers ${program_libraries} ${PROJECT_BINARY_DIR}/missing.ld)
