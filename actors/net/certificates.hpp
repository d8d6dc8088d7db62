#pragma once

#include "actors/net/openssl.hpp"

#include <openssl/x509.h>

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace discsp {

using Certificate = Owned<X509, X509_free>;

/// Those in a PEM file; none if it cannot be read.
std::vector<Certificate> read_certificates(const std::filesystem::path& path);

/// "2031-05-17 09:30 UTC".
std::string date_text(const ASN1_TIME* time);

/// If `certificate` is not valid now, says why, as in "expired on ...".
std::optional<std::string> date_fault(const X509* certificate);

} // namespace discsp
