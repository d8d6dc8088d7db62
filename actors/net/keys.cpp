#include "actors/net/keys.hpp"

#include "actors/net/certificates.hpp"
#include "problems/support/interruption.hpp"
#include "problems/support/text.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <openssl/pem.h>
#include <openssl/ssl.h>
#include <openssl/x509v3.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <set>

namespace discsp {
namespace {

namespace fs = std::filesystem;

using Key = Owned<EVP_PKEY, EVP_PKEY_free>;
using Stream = Owned<BIO, BIO_free>;

constexpr const char* authority_key_file = "ca.key";
constexpr int authority_days = 7305;

struct Identity {
    Key key;
    Certificate certificate;
};

void must(bool succeeded) {
    if (!succeeded) {
        throw std::runtime_error("OpenSSL failed: " + take_openssl_error());
    }
}

void extend(X509* certificate, X509* issuer, int kind, const char* value) {
    X509V3_CTX context{};
    X509V3_set_ctx(&context, issuer, certificate, nullptr, nullptr, 0);
    const Owned<X509_EXTENSION, X509_EXTENSION_free> extension(
        X509V3_EXT_conf_nid(nullptr, &context, kind, value));
    must(extension && X509_add_ext(certificate, extension.get(), -1) == 1);
}

/// None for a key such as Ed25519, which hashes for itself.
const EVP_MD* digest_for(const Key& key) {
    constexpr int is_mandatory = 2;
    std::array<char, 64> name{};
    return EVP_PKEY_get_default_digest_name(key.get(), name.data(), name.size()) == is_mandatory
               ? EVP_get_digestbyname(name.data())
               : EVP_sha256();
}

/// Without an `authority`, it is one.
Identity issue(const std::string& name, int days, const Identity* authority) {
    Identity made{Key(EVP_PKEY_Q_keygen(nullptr, nullptr, "EC", "P-256")), Certificate(X509_new())};
    X509* const certificate = made.certificate.get();
    const Owned<BIGNUM, BN_free> serial(BN_new());
    must(made.key && made.certificate && serial);
    if (name.find('\0') != std::string::npos ||
        X509_NAME_add_entry_by_NID(
            X509_get_subject_name(certificate), NID_commonName, MBSTRING_UTF8,
            reinterpret_cast<const unsigned char*>(name.c_str()), -1, -1, 0) != 1) {
        throw InputError(
            fmt::format("{} cannot be a certificate's name, which is 1 to 64 characters of UTF-8",
                        in_quotes(name)));
    }
    const Identity& signer = authority != nullptr ? *authority : made;
    X509* const issuer = signer.certificate.get();
    must(X509_set_version(certificate, X509_VERSION_3) == 1 &&
         BN_rand(serial.get(), 127, BN_RAND_TOP_ONE, BN_RAND_BOTTOM_ANY) == 1 &&
         BN_to_ASN1_INTEGER(serial.get(), X509_get_serialNumber(certificate)) != nullptr &&
         // Valid since yesterday, for hosts whose clocks are behind.
         X509_time_adj_ex(X509_getm_notBefore(certificate), std::min(days, 0) - 1, 0, nullptr) !=
             nullptr &&
         X509_time_adj_ex(X509_getm_notAfter(certificate), days, 0, nullptr) != nullptr &&
         X509_set_issuer_name(certificate, X509_get_subject_name(issuer)) == 1 &&
         X509_set_pubkey(certificate, made.key.get()) == 1);
    extend(certificate, issuer, NID_subject_key_identifier, "hash");
    if (authority == nullptr) {
        extend(certificate, issuer, NID_basic_constraints, "critical,CA:TRUE,pathlen:0");
        extend(certificate, issuer, NID_key_usage, "critical,keyCertSign");
    } else {
        if (X509_get0_subject_key_id(issuer) != nullptr) {
            extend(certificate, issuer, NID_authority_key_identifier, "keyid");
        }
        extend(certificate, issuer, NID_basic_constraints, "critical,CA:FALSE");
        extend(certificate, issuer, NID_key_usage, "critical,digitalSignature");
        extend(certificate, issuer, NID_ext_key_usage, "serverAuth,clientAuth");
    }
    must(X509_sign(certificate, signer.key.get(), digest_for(signer.key)) > 0);
    return made;
}

/// The authority's file may hold a whole chain, in any order. The key tells which of it signs.
Identity read_authority(const fs::path& folder) {
    const fs::path key_path = folder / authority_key_file;
    const fs::path path = folder / authority_file;
    const Stream key(BIO_new_file(key_path.c_str(), "r"));
    Identity authority{
        Key(key ? PEM_read_bio_PrivateKey(key.get(), nullptr, no_passphrase, nullptr) : nullptr),
        nullptr};
    if (!authority.key) {
        throw InputError(
            fmt::format("{}: the authority needs its key, in PEM and without a passphrase: {}",
                        key_path.string(), take_openssl_error()));
    }
    std::string fault = fmt::format("no certificate in it belongs to {}", authority_key_file);
    for (Certificate& certificate : read_certificates(path)) {
        if (X509_check_private_key(certificate.get(), authority.key.get()) != 1) {
            ERR_clear_error();
        } else if (const std::optional<std::string> dates = date_fault(certificate.get())) {
            fault = "it " + *dates;
        } else {
            authority.certificate = std::move(certificate);
            return authority;
        }
    }
    throw InputError(
        fmt::format("{}: this is not an authority that can sign: {}", path.string(), fault));
}

/// Why a peer would refuse `certificate`, its dates aside, when it is used for `purpose`.
std::optional<std::string> refusal_of(X509* certificate, X509* authority, int purpose) {
    const Owned<SSL_CTX, SSL_CTX_free> defaults(SSL_CTX_new(TLS_method()));
    const Owned<X509_STORE, X509_STORE_free> store(X509_STORE_new());
    const Owned<X509_STORE_CTX, X509_STORE_CTX_free> check(X509_STORE_CTX_new());
    must(defaults && store && check && X509_STORE_add_cert(store.get(), authority) == 1 &&
         X509_STORE_CTX_init(check.get(), store.get(), certificate, nullptr) == 1 &&
         X509_STORE_CTX_set_purpose(check.get(), purpose) == 1);
    X509_STORE_CTX_set_flags(check.get(), X509_V_FLAG_PARTIAL_CHAIN | X509_V_FLAG_NO_CHECK_TIME);
    X509_VERIFY_PARAM_set_auth_level(X509_STORE_CTX_get0_param(check.get()),
                                     SSL_CTX_get_security_level(defaults.get()));
    if (X509_verify_cert(check.get()) == 1) {
        return std::nullopt;
    }
    return X509_verify_cert_error_string(X509_STORE_CTX_get_error(check.get()));
}

void check_usable(const Identity& identity, const Identity& authority, const fs::path& folder) {
    for (const int purpose : {X509_PURPOSE_SSL_SERVER, X509_PURPOSE_SSL_CLIENT}) {
        if (const auto refusal =
                refusal_of(identity.certificate.get(), authority.certificate.get(), purpose)) {
            throw InputError(fmt::format("{}: peers would refuse what this authority signs: {}",
                                         (folder / authority_file).string(), *refusal));
        }
    }
}

void warn_if_outlived(const Identity& authority, int days, const fs::path& folder,
                      const Warn& warn) {
    const ASN1_TIME* const end = X509_get0_notAfter(authority.certificate.get());
    int days_left = 0;
    must(ASN1_TIME_diff(&days_left, nullptr, nullptr, end) == 1);
    if (days_left < days) {
        warn(fmt::format("{}: the authority expires on {}, and these identities stop working then",
                         (folder / authority_file).string(), date_text(end)));
    }
}

/// Creates files and folders that only their owner can read, and removes them unless told to keep.
class NewFiles {
public:
    NewFiles() = default;
    NewFiles(const NewFiles&) = delete;
    NewFiles& operator=(const NewFiles&) = delete;
    ~NewFiles() {
        for (; !made_.empty(); made_.pop_back()) {
            std::remove(made_.back().c_str());
        }
    }

    void folder(const fs::path& path) { note(path, mkdir(path.c_str(), S_IRWXU) == 0); }

    void write(const fs::path& path, const Key& key) {
        must(PEM_write_bio_PrivateKey(create(path).get(), key.get(), nullptr, nullptr, 0, nullptr,
                                      nullptr) == 1);
    }

    void write(const fs::path& path, const Certificate& certificate) {
        must(PEM_write_bio_X509(create(path).get(), certificate.get()) == 1);
    }

    /// Once they are on the disk.
    void keep() {
        for (const fs::path& path : made_) {
            InterruptionScope::check_now();
            const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
            const Stream closer(BIO_new_fd(file, BIO_CLOSE));
            if (file < 0 || (fsync(file) != 0 && errno != EINVAL)) {
                throw std::system_error(errno, std::generic_category(), path.string());
            }
        }
        made_.clear();
    }

private:
    Stream create(const fs::path& path) {
        const int file =
            open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR);
        note(path, file >= 0);
        return Stream(BIO_new_fd(file, BIO_CLOSE));
    }

    void note(const fs::path& path, bool was_made) {
        if (!was_made) {
            throw InputError(fmt::format("{}: {}", path.string(),
                                         errno == EEXIST
                                             ? "this exists already, and keys are never overwritten"
                                             : std::generic_category().message(errno)));
        }
        made_.push_back(path);
    }

    std::vector<fs::path> made_;
};

} // namespace

std::vector<fs::path> make_keys(const fs::path& folder, const std::vector<std::string>& names,
                                int days, const Warn& warn) {
    if (std::set(names.begin(), names.end()).size() != names.size()) {
        throw InputError("a name is given twice");
    }
    std::error_code trouble;
    if (fs::create_directories(folder, trouble); trouble) {
        throw InputError(fmt::format("{}: {}", folder.string(), trouble.message()));
    }
    NewFiles files;
    const bool has_authority =
        fs::exists(folder / authority_file) || fs::exists(folder / authority_key_file);
    const Identity authority =
        has_authority ? read_authority(folder) : issue("discsp authority", authority_days, nullptr);
    if (!has_authority) {
        files.write(folder / authority_key_file, authority.key);
        files.write(folder / authority_file, authority.certificate);
    }
    std::vector<fs::path> folders;
    for (const std::string& name : names) {
        InterruptionScope::check_now();
        const Identity identity = issue(name, days, &authority);
        check_usable(identity, authority, folder);
        const fs::path& own = folders.emplace_back(folder / as_file_name(name));
        files.folder(own);
        files.write(own / key_file, identity.key);
        files.write(own / certificate_file, identity.certificate);
        files.write(own / authority_file, authority.certificate);
    }
    warn_if_outlived(authority, days, folder, warn);
    files.keep();
    return folders;
}

} // namespace discsp
