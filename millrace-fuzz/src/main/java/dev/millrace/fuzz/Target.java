package dev.millrace.fuzz;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;

/** A parser under test. Whatever {@link #accept} throws is a finding. */
public interface Target {
    /** Valid inputs of as many kinds as possible, for the fuzzer to start from. */
    List<byte[]> seeds();

    /** Gives the parser one input, and returns if it reads it well or refuses it clearly. */
    void accept(byte[] input);

    /** Seeds in UTF-8. */
    static List<byte[]> texts(String... texts) {
        return Stream.of(texts)
                .map(text -> text.getBytes(StandardCharsets.UTF_8))
                .toList();
    }
}
