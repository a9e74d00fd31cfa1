find_package(pugixml CONFIG REQUIRED)

elbow_fuzzer(document_fuzzer
  SOURCES document_fuzzer.cc
  LIBRARIES elbow_formats pugixml::pugixml
  SEEDS ../../formats/fixtures)
