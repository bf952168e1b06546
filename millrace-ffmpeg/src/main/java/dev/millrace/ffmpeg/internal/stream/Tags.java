package dev.millrace.ffmpeg.internal.stream;

import static org.bytedeco.ffmpeg.global.avutil.av_dict_iterate;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_set;

import dev.millrace.caps.Structure;
import dev.millrace.caps.Unsigned;
import dev.millrace.caps.ValueArray;
import dev.millrace.caps.ValueList;
import dev.millrace.ffmpeg.internal.av.Av;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.avutil.AVDictionaryEntry;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;
import org.jspecify.annotations.Nullable;

/** Tags under GStreamer's names from FFmpeg's metadata, and back. Those with no such name are extended comments. */
public final class Tags {
    public static final Structure NONE = Structure.of("taglist");

    private static final String EXTENDED = "extended-comment";
    private static final Pattern NUMBER_OF = Pattern.compile("(\\d{1,9})(?:/(\\d{1,9}))?");

    /** FFmpeg's key, and the tag. */
    private static final Map<String, String> TEXTS = Map.ofEntries(
            Map.entry("title", "title"),
            Map.entry("artist", "artist"),
            Map.entry("album", "album"),
            Map.entry("album_artist", "album-artist"),
            Map.entry("composer", "composer"),
            Map.entry("performer", "performer"),
            Map.entry("genre", "genre"),
            Map.entry("comment", "comment"),
            Map.entry("description", "description"),
            Map.entry("copyright", "copyright"),
            Map.entry("publisher", "publisher"),
            Map.entry("lyrics", "lyrics"),
            Map.entry("keywords", "keywords"),
            Map.entry("grouping", "grouping"),
            Map.entry("isrc", "isrc"),
            Map.entry("encoder", "encoder"),
            Map.entry("encoded_by", "encoded-by"),
            Map.entry("date", "datetime"),
            Map.entry("language", "language-code"));

    /** FFmpeg's key, whose value reads "3/12", and the start of the two tags. */
    private static final Map<String, String> COUNTED = Map.of("track", "track", "disc", "album-disc");

    /** Facts about one file's layout, which are wrong in any other. */
    private static final Set<String> STRUCTURAL = Set.of(
            "major_brand",
            "minor_version",
            "compatible_brands",
            "handler_name",
            "vendor_id",
            "duration",
            "itunsmpb",
            "bps",
            "number_of_frames",
            "number_of_bytes",
            "alpha_mode",
            "timecode");

    private Tags() {}

    /** Adds the entries of a dictionary to {@code tags}. */
    public static Structure read(Structure tags, @Nullable AVDictionary metadata) {
        Structure result = tags;
        List<Object> others = new ArrayList<>(extended(tags));
        for (AVDictionaryEntry entry = av_dict_iterate(metadata, null);
                entry != null;
                entry = av_dict_iterate(metadata, entry)) {
            String given = Av.text(entry.key());
            String key = given.toLowerCase(Locale.ROOT);
            String value = Av.text(entry.value());
            if (value.isEmpty()
                    || STRUCTURAL.contains(key)
                    || key.startsWith("_")
                    || (key.equals("language") && value.equals("und"))) {
                continue;
            }
            Matcher numbers = NUMBER_OF.matcher(value);
            if (TEXTS.get(key) instanceof String tag) {
                result = result.with(tag, key.equals("language") ? shortLanguage(value) : value);
            } else if (COUNTED.get(key) instanceof String tag && numbers.matches()) {
                result = result.with(tag + "-number", unsigned(Long.parseLong(numbers.group(1))));
                result = numbers.group(2) == null
                        ? result
                        : result.with(tag + "-count", unsigned(Long.parseLong(numbers.group(2))));
            } else {
                others.add(given + "=" + value);
            }
        }
        return others.isEmpty()
                ? result
                : result.with(EXTENDED, others.size() == 1 ? others.getFirst() : new ValueArray(others));
    }

    public static Unsigned unsigned(long value) {
        return new Unsigned(Math.clamp(value, 0, 0xffff_ffffL), false);
    }

    /** The entries for FFmpeg. */
    public static Map<String, String> toMetadata(Structure tags) {
        Map<String, String> metadata = new TreeMap<>();
        for (Object other : extended(tags)) {
            String[] pair = other.toString().split("=", 2);
            if (pair.length == 2 && !pair[0].isEmpty()) {
                metadata.put(pair[0], pair[1]);
            }
        }
        TEXTS.forEach((key, tag) -> tags.getString(tag)
                .ifPresent(value -> metadata.put(key, key.equals("language") ? longLanguage(value) : value)));
        COUNTED.forEach((key, tag) -> number(tags, tag + "-number")
                .ifPresent(number -> metadata.put(
                        key,
                        number
                                + number(tags, tag + "-count")
                                        .map(count -> "/" + count)
                                        .orElse(""))));
        metadata.remove("encoder");
        return metadata;
    }

    /** A new dictionary, which the caller frees or hands to FFmpeg. */
    public static AVDictionary toDictionary(Structure tags) {
        AVDictionary dictionary = new AVDictionary((Pointer) null);
        toMetadata(tags).forEach((key, value) -> {
            try (BytePointer name = new BytePointer(key, StandardCharsets.UTF_8);
                    BytePointer text = new BytePointer(value, StandardCharsets.UTF_8)) {
                av_dict_set(dictionary, name, text, 0);
            }
        });
        return dictionary;
    }

    /** The tags of both; where they differ, {@code newer}'s. */
    public static Structure merge(Structure older, Structure newer) {
        Structure result = older;
        for (Map.Entry<String, Object> field : newer.fields().entrySet()) {
            result = result.with(field.getKey(), field.getValue());
        }
        return result;
    }

    private static List<Object> extended(Structure tags) {
        return switch (tags.get(EXTENDED).orElse(null)) {
            case null -> List.of();
            case ValueArray array -> array.values();
            case ValueList list -> list.values();
            case Object single -> List.of(single);
        };
    }

    private static Optional<String> number(Structure tags, String tag) {
        return tags.get(tag)
                .map(value -> value instanceof Unsigned number ? Long.toString(number.value()) : value.toString());
    }

    /** Tags have two-letter codes, and containers three-letter ones. */
    private static String shortLanguage(String code) {
        for (String language : Locale.getISOLanguages()) {
            if (longLanguage(language).equals(code)) {
                return Locale.of(language).getLanguage();
            }
        }
        return code;
    }

    private static String longLanguage(String code) {
        return code.length() == 2 && Arrays.binarySearch(Locale.getISOLanguages(), code) >= 0
                ? Locale.of(code).getISO3Language()
                : code;
    }
}
