"""A certificate authority of the test's own, for servers on loopback."""

import trustme


class Certificates:
    def __init__(self, folder, name="127.0.0.1"):
        self.authority, self.server = folder / "authority.pem", folder / "server.pem"
        issuer = trustme.CA()
        issuer.cert_pem.write_to_path(self.authority)
        issuer.issue_cert(name).private_key_and_cert_chain_pem.write_to_path(self.server)
