# Finds what discsp links to. At the first that is missing, find_dependency clears discsp_FOUND and
# returns from this file, which is why it is a file of its own.
include(CMakeFindDependencyMacro)

find_dependency(BZip2)
find_dependency(fmt 9)
find_dependency(LibLZMA)
find_dependency(OpenSSL 3)
find_dependency(pugixml)
find_dependency(ZLIB)
find_dependency(CaDiCaL MODULE)
find_dependency(Cbc MODULE)
find_dependency(LibYAML MODULE)
find_dependency(Utf8proc MODULE)
find_dependency(CAF 0.17.6...<0.18 MODULE COMPONENTS core io openssl)
