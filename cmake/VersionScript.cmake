# cmake -DHEADERS=folder -DOUTPUT=file -P VersionScript.cmake writes the linker's version script. The version of the C++
# symbols is a digest of the public headers, so that nobody has to remember to raise it.
file(GLOB_RECURSE headers ${HEADERS}/*.hpp)
set(digests)
foreach(header ${headers})
  file(SHA256 ${header} digest)
  string(APPEND digests ${digest})
endforeach()
string(SHA256 headers_digest "${digests}")
string(SUBSTRING ${headers_digest} 0 12 headers_digest)
configure_file(${CMAKE_CURRENT_LIST_DIR}/orthant.map.in ${OUTPUT} @ONLY)
