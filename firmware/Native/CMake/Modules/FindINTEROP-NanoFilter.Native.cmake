# Tells nf-interpreter's build where the engine's sources are. It is read when NF_INTEROP_ASSEMBLIES names
# NanoFilter.Native.
set(NFL_FOLDER ${PROJECT_SOURCE_DIR}/InteropAssemblies/NanoFilter.Native)

set(NanoFilter.Native_INCLUDE_DIRS CLR/Core CLR/Include HAL/Include PAL/Include)
list(TRANSFORM NanoFilter.Native_INCLUDE_DIRS PREPEND ${PROJECT_SOURCE_DIR}/src/)
list(APPEND NanoFilter.Native_INCLUDE_DIRS ${NFL_FOLDER})

# ESP-IDF's register headers need this folder, which nf-interpreter's own list leaves out.
list(APPEND NanoFilter.Native_INCLUDE_DIRS ${IDF_PATH_CMAKED}/components/hal/platform_port/include)

set(NanoFilter.Native_SOURCES NanoFilter_Native.cpp nfl_engine.c nfl_filter.c nfl_image.c nfl_port_esp32.c nfl_xtensa.S)
list(TRANSFORM NanoFilter.Native_SOURCES PREPEND ${NFL_FOLDER}/)

# The engine's limits hold for -O2, whatever the rest of the image is built for.
set_source_files_properties(
    ${NanoFilter.Native_SOURCES} PROPERTIES COMPILE_OPTIONS -O2 COMPILE_DEFINITIONS NFL_HAS_XTENSA_KERNELS=1)

set(INTEROP-NanoFilter.Native_FOUND TRUE)
