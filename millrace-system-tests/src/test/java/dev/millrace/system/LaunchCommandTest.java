package dev.millrace.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.caps.Caps;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LaunchCommandTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            launch -q -e fakesrc num-buffers=1 ! fakesink            | 0 | ''
            launch fakesrc num-buffers=1 ! fakesink -qe              | 0 | ''
            launch fakesrc ! fakesinc                                | 1 | did you mean "fakesink"
            launch fakesrc num-bufers=1 ! fakesink                   | 1 | did you mean "num-buffers"
            launch fakesrc ! queue leaky=downstraem ! fakesink       | 1 | did you mean "downstream"
            launch fakesrc ! identity error-after=3 ! fakesink       | 1 | identity0
            launch filesrc location=absent.mp4 ! fakesink            | 1 | absent.mp4
            launch --file absent.txt                                 | 1 | absent.txt
            launch --frobnicate fakesrc ! fakesink                   | 2 | --frobnicate
            launch --max-memory lots fakesrc ! fakesink              | 2 | 64M
            launch fakesrc ! fakesink --graph                        | 2 | needs a value
            launch                                                   | 2 | no pipeline
            inspect videoconvrt                                      | 1 | did you mean "videoconvert"
            lunch                                                    | 2 | launch
            """)
    void exitsWithTheRightStatusAndOneClearMessage(String line, int status, String message) {
        Command result = Command.line(line);
        assertThat(result.status()).isEqualTo(status);
        assertThat(result.err()).contains(message).doesNotContain("\tat ", "Exception");
        assertThat(result.out()).isEmpty();
    }

    @Test
    void verboseShowsCapsAndMessagesShowTheBus() {
        assertThat(Command.line("launch -v videotestsrc num-buffers=1 ! fakesink")
                        .out())
                .contains("/pipeline0/fakesink0/sink: caps = video/x-raw");
        assertThat(Command.line("launch -m fakesrc num-buffers=1 ! fakesink").out())
                .contains("EosMessage", "StateChangedMessage");
    }

    @Test
    void inspectListsAndDescribes() {
        assertThat(Command.line("inspect").out()).contains("videotestsrc", "queue");
        assertThat(Command.line("inspect compositor").out()).contains("sink_%u (input, request)", "xpos", "background");
    }

    @ParameterizedTest
    @ValueSource(strings = {"two words.bin", "it's ! here.bin", "a\"b.bin", "name=x?.bin", "50%.bin", "(1) [2].bin"})
    void aWordOfTheCommandLineStaysOneValue(String name) {
        assertThat(Command.line("launch fakesrc num-buffers=1 ! filesink location=%s", folder.resolve(name))
                        .status())
                .isZero();
        assertThat(folder.resolve(name)).exists();
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8,'',false",
        "UTF-8,\ufeff,true",
        "UTF-16LE,\ufeff,true",
        "UTF-16BE,\ufeff,false",
        "UTF-16LE,'',true",
        "UTF-32LE,\ufeff,false"
    })
    void aFileIsReadAsPeopleSaveIt(String charset, String mark, boolean crlf) throws IOException {
        Path output = folder.resolve("out #1.bin");
        for (String start :
                List.of("", "gst-launch-1.0 -e -q \\\n", "#!/bin/sh\nGST_DEBUG=2 /usr/bin/gst-launch-1.0 ")) {
            String text = mark + "# makes twelve bytes\n" + start
                    + "fakesrc num-buffers=3 sizetype=fixed \\ \n\tsizemax=4 ! # it's a comment\n  'a/b, n=(int)1' ! \\\n  filesink location=\""
                    + output + "\"\n\n";
            Path file = Files.writeString(
                    folder.resolve("pipeline.txt"), crlf ? text.replace("\n", "\r\n") : text, Charset.forName(charset));
            assertThat(Command.line("launch -q --file %s", file)).isEqualTo(new Command(0, "", ""));
            assertThat(output).hasSize(12);
            Files.delete(output);
        }
    }

    @Test
    void aFileInALegacyEncodingIsRefusedNotMisread() throws IOException {
        Path file = Files.writeString(
                folder.resolve("pipeline.txt"), "fakesrc ! filesink location=café", StandardCharsets.ISO_8859_1);
        assertThat(Command.line("launch --file %s", file).err()).contains("pipeline.txt", "save it as UTF-8");
    }

    @Test
    void aReportNeverOverwritesMedia() throws IOException {
        Path input = Files.writeString(folder.resolve("in.bin"), "media");
        assertThat(Command.line("launch --graph %s filesrc location=%s ! fakesink", input, input)
                        .status())
                .isEqualTo(1);
        assertThat(input).hasContent("media");
    }

    @ParameterizedTest
    @ValueSource(strings = {"de-DE", "tr-TR", "ar-EG"})
    void numbersAndNamesAreTheSameInEveryLocale(String tag) {
        String line = "audiotestsrc wave=SINE freq=440.5 is-live=FALSE ! volume volume=0.25 ! queue ! fakesink";
        List<Command> expected = List.of(Command.line("plan " + line), Command.line("inspect audiotestsrc"));
        Locale before = Locale.getDefault();
        Locale.setDefault(Locale.forLanguageTag(tag));
        try {
            assertThat(List.of(Command.line("plan " + line), Command.line("inspect audiotestsrc")))
                    .isEqualTo(expected)
                    .allMatch(result -> result.status() == 0);
            assertThat(Caps.parse("a/b,x=1.5e30,y=(int)MIN"))
                    .hasToString("a/b, x=(double)1.4999999999999999e+30, y=(int)-2147483648");
        } finally {
            Locale.setDefault(before);
        }
    }

    @Test
    void aReportNeverReplacesMediaThroughALinkNorAnotherReport() throws IOException {
        Path input = Files.writeString(folder.resolve("input"), "media");
        for (Path link : List.of(
                Files.createSymbolicLink(folder.resolve("soft"), input),
                Files.createLink(folder.resolve("hard"), input))) {
            assertThat(Command.line("launch --graph %s filesrc location=%s ! fakesink", link, input)
                            .err())
                    .contains("is also the location of");
        }
        assertThat(input).hasContent("media");
        Path report = folder.resolve("report");
        assertThat(Command.line("launch --graph %s --stats=%s fakesrc num-buffers=1 ! fakesink", report, report)
                        .err())
                .contains("a file of its own");
    }

    @Test
    void reportsStayOnStandardOutputWhenTheDataGoesToStandardError() {
        Command result = Command.line("launch -q -m fakesrc num-buffers=1 ! fdsink fd=2");
        assertThat(result.out()).contains("EosMessage");
        assertThat(result.err()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"x", "a=b ", "\\x"})
    void aFileOfOneHugeLineIsRefused(String piece) throws IOException {
        Path file = Files.writeString(folder.resolve("huge.txt"), piece.repeat((3 << 20) / piece.length()));
        Command result = Command.line("launch --file %s", file);
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.err()).contains("limit").hasSizeLessThan(1000);
    }
}
