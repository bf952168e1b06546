package dev.millrace.net.internal.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class LoginTest {
    @Test
    void aChallengeWithAnEndlessWordIsReadInOnePass() {
        Login login = new Login("user", "secret");
        assertThat(login.accept(List.of("Digest " + "a".repeat(1_000_000) + ", nonce=\"n\"")))
                .isTrue();
        assertThat(login.header("GET", "/").orElseThrow()).contains("nonce=\"n\"");
    }
}
