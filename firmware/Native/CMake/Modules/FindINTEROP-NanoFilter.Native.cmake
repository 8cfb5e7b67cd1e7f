# Tells nf-interpreter's build where the engine's sources are. It is read when NF_INTEROP_ASSEMBLIES names
# NanoFilter.Native. No image has been built with it yet.
set(NFL_FOLDER ${PROJECT_SOURCE_DIR}/InteropAssemblies/NanoFilter.Native)

set(NanoFilter.Native_INCLUDE_DIRS CLR/Core CLR/Include HAL/Include PAL/Include)
list(TRANSFORM NanoFilter.Native_INCLUDE_DIRS PREPEND ${PROJECT_SOURCE_DIR}/src/)
list(APPEND NanoFilter.Native_INCLUDE_DIRS ${NFL_FOLDER})

set(NanoFilter.Native_SOURCES NanoFilter_Native.cpp nfl_engine.c nfl_filter.c nfl_image.c nfl_port_esp32.c)
list(TRANSFORM NanoFilter.Native_SOURCES PREPEND ${NFL_FOLDER}/)

set(INTEROP-NanoFilter.Native_FOUND TRUE)
