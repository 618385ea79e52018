# Writes OUTPUT, a linker script that gives snug_start_over for each of our functions that OBJECTS call and do not hold.
execute_process(COMMAND ${NM} --undefined-only ${OBJECTS} OUTPUT_VARIABLE listing COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL "_ZNK?R?4snug[A-Za-z0-9_]+" names "${listing}")
list(REMOVE_DUPLICATES names)
set(script "")
foreach(name IN LISTS names)
  string(APPEND script "PROVIDE(${name} = snug_start_over);\n")
endforeach()
file(WRITE ${OUTPUT} "${script}")
