add_library(elbow_invariants STATIC invariants.cc scene_dump.cc)
target_link_libraries(elbow_invariants PUBLIC elbow_codec elbow_scene_model)

elbow_fuzzer(request_fuzzer SOURCES request_fuzzer.cc LIBRARIES elbow_invariants SEEDS request_seeds)
elbow_fuzzer(edit_fuzzer SOURCES edit_fuzzer.cc LIBRARIES elbow_invariants SEEDS edit_seeds)
