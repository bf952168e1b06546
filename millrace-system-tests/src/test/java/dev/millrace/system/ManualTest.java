package dev.millrace.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ManualTest {
    private static List<Path> pages() throws IOException {
        return Stream.concat(Stream.of(Project.ROOT.resolve("README.md")), Project.files("docs", ".md").stream())
                .toList();
    }

    /** Indentation and line breaks are the formatter's business. */
    private static String squeezed(String code) {
        return code.replaceAll("\\s+", "");
    }

    @Test
    void everyJavaExampleIsCodeThatTheTestsRun() throws IOException {
        StringBuilder tested = new StringBuilder();
        for (Path file : Project.files("", ".java")) {
            if (file.toString().contains("src/test") || file.toString().contains("millrace-examples")) {
                tested.append(squeezed(Files.readString(file)));
            }
        }
        List<String> examples = new ArrayList<>();
        for (Path page : pages()) {
            Pattern.compile("(?s)```java\n(.*?)```")
                    .matcher(Files.readString(page))
                    .results()
                    .forEach(block -> examples.add(block.group(1)));
        }
        assertThat(examples)
                .isNotEmpty()
                .filteredOn(example -> tested.indexOf(squeezed(example)) < 0)
                .isEmpty();
    }

    @Test
    void linksLeadToPagesThatExist() throws IOException {
        for (Path page : pages()) {
            assertThat(Pattern.compile("]\\(([\\w./-]+)[#)]")
                            .matcher(Files.readString(page))
                            .results()
                            .map(link -> page.resolveSibling(link.group(1))))
                    .allMatch(Files::exists);
        }
    }

    @Test
    void theReadmeListsEveryPage() throws IOException {
        String readme = Files.readString(Project.ROOT.resolve("README.md"));
        assertThat(Project.files("docs", ".md")).allMatch(page -> readme.contains("docs/" + page.getFileName()));
    }
}
