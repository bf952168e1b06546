package dev.millrace.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.Millrace;
import dev.millrace.graph.Pipeline;
import org.junit.jupiter.api.Test;

class AddressTest {
    @Test
    void aFileAddressWithNoLeadingSlashIsARelativePathAtEitherEnd() {
        try (Pipeline pipeline = Millrace.parse("file:in://a ! file:out://b")) {
            assertThat(pipeline.children())
                    .map(element -> element.get("location"))
                    .containsExactly("in://a", "out://b");
        }
    }
}
