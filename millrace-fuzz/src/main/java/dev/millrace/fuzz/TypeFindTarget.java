package dev.millrace.fuzz;

import dev.millrace.registry.Registry;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The first bytes of a file, through every type finder. */
final class TypeFindTarget implements Target {
    @Override
    public List<byte[]> seeds() {
        List<byte[]> seeds = new ArrayList<>(new WavTarget().seeds());
        seeds.addAll(new Y4mTarget().seeds());
        Stream.of(
                        "\0\0\0\24ftypisom\0\0\0\0mp42",
                        "\32E\337\243\223B\202\204webm",
                        "OggS\0\2",
                        "ID3\4\0\0\0\0\0\0\377\373\220\0",
                        "\377\361P\200\1\37\374",
                        "\0\0\0\1gB\0\36\0\0\1h\316\0\0\1e\210",
                        "\377\330\377\340",
                        ("G@\0\20" + "\0".repeat(184)).repeat(4))
                .forEach(head -> seeds.add(head.getBytes(StandardCharsets.ISO_8859_1)));
        return seeds;
    }

    @Override
    public void accept(byte[] input) {
        byte[] head = input.clone();
        Registry.getDefault()
                .findType(head)
                .ifPresent(match -> Checks.require(
                        match.caps().isFixed() && match.probability() >= 1 && match.probability() <= 100,
                        "found " + match));
        Checks.require(Arrays.equals(head, input), "a finder changed the bytes");
    }
}
