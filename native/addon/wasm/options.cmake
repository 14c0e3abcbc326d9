# How all code is compiled for WebAssembly.
# The module has to be small. The engine that runs it unrolls loops by itself.
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -fno-unroll-loops -DNDEBUG")
set(CMAKE_POSITION_INDEPENDENT_CODE OFF)
add_compile_options(-msimd128 -mbulk-memory -mnontrapping-fptoint -fno-rtti -fno-c++-static-destructors)
# JavaScript throws the errors, and this makes them run destructors on their way out.
add_compile_options($<$<NOT:$<STREQUAL:$<TARGET_PROPERTY:LANEPACK_KERNELS>,ON>>:-fwasm-exceptions>)
# lanepack's size_t is wider than the library's here. What becomes a span's length has been checked.
add_compile_options(-Wno-c++11-narrowing)
