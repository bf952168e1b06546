package dev.millrace.video.internal.convert.pass;

import dev.millrace.node.Property;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The finer choices of a conversion, which are also the properties of the elements. Immutable. */
public final class Options {
    /** What becomes of alpha. */
    public enum AlphaMode {
        COPY,
        SET,
        MULT
    }

    /** In which directions chroma is filtered. */
    public enum ChromaMode {
        FULL,
        UPSAMPLE_ONLY,
        DOWNSAMPLE_ONLY,
        NONE
    }

    /** The filter for chroma. */
    public enum ChromaResampler {
        NEAREST,
        LINEAR,
        CUBIC,
        SINC,
        LANCZOS
    }

    /** Where rounding errors go. */
    public enum Dither {
        NONE,
        VERTERR,
        FLOYD_STEINBERG,
        SIERRA_LITE,
        BAYER
    }

    /** Whether the transfer function is converted. */
    public enum GammaMode {
        NONE,
        REMAP
    }

    /** Whose YUV matrix is used. */
    public enum MatrixMode {
        FULL,
        INPUT_ONLY,
        OUTPUT_ONLY,
        NONE
    }

    /** Whether the primaries are converted. */
    public enum PrimariesMode {
        NONE,
        MERGE_ONLY,
        FAST
    }

    public static final Property<AlphaMode> ALPHA_MODE = Property.ofEnum(
            "alpha-mode", AlphaMode.COPY, "Whether alpha is kept, replaced by alpha-value or multiplied by it");
    public static final Property<Double> ALPHA_VALUE = Property.ofDouble(
                    "alpha-value", 1, "The alpha for alpha-mode, and for input that has none")
            .withRange(0.0, 1.0);
    public static final Property<ChromaMode> CHROMA_MODE = Property.ofEnum(
            "chroma-mode",
            ChromaMode.FULL,
            "When a change of subsampling filters chroma rather than repeating or dropping it");
    public static final Property<ChromaResampler> CHROMA_RESAMPLER =
            Property.ofEnum("chroma-resampler", ChromaResampler.LINEAR, "The filter for a change of subsampling");
    public static final Property<Dither> DITHER =
            Property.ofEnum("dither", Dither.BAYER, "How rounding errors are spread when bits are lost");
    public static final Property<Integer> DITHER_QUANTIZATION = Property.ofInt(
                    "dither-quantization", 1, "Round colours to multiples of this many code values")
            .withRange(0, Integer.MAX_VALUE);
    public static final Property<GammaMode> GAMMA_MODE =
            Property.ofEnum("gamma-mode", GammaMode.NONE, "Whether to convert between transfer functions");
    public static final Property<MatrixMode> MATRIX_MODE =
            Property.ofEnum("matrix-mode", MatrixMode.FULL, "Use each side's YUV matrix, one side's for both, or none");
    public static final Property<PrimariesMode> PRIMARIES_MODE = Property.ofEnum(
            "primaries-mode",
            PrimariesMode.NONE,
            "Convert between primaries never, only along with gamma-mode=remap, or always");
    public static final Property<Double> ENVELOPE = Property.ofDouble(
                    "envelope", 2, "Lobes on each side of the sinc and Lanczos filters")
            .withRange(1.0, 5.0);
    public static final Property<Double> SHARPNESS = Property.ofDouble(
                    "sharpness", 1, "The cut-off of the sinc and Lanczos filters; less is softer")
            .withRange(0.5, 1.5);
    public static final Property<Double> SHARPEN = Property.ofDouble(
                    "sharpen", 0, "How much the sinc and Lanczos filters stress edges")
            .withRange(0.0, 1.0);

    public static final List<Property<?>> OF_COLOR = List.of(
            ALPHA_MODE,
            ALPHA_VALUE,
            CHROMA_MODE,
            CHROMA_RESAMPLER,
            DITHER,
            DITHER_QUANTIZATION,
            GAMMA_MODE,
            MATRIX_MODE,
            PRIMARIES_MODE);
    public static final List<Property<?>> OF_SCALING = List.of(ENVELOPE, SHARPEN, SHARPNESS);
    public static final Options DEFAULT = new Options(Map.of());

    private final Map<String, Object> values;

    private Options(Map<String, Object> values) {
        this.values = values;
    }

    /** Sets an option to a value or its text; throws {@link IllegalArgumentException} if either is wrong. */
    public Options with(String name, Object value) {
        List<String> names = new ArrayList<>();
        for (List<Property<?>> group : List.of(OF_COLOR, OF_SCALING)) {
            for (Property<?> option : group) {
                if (option.name().equals(name)) {
                    Map<String, Object> changed = new HashMap<>(values);
                    changed.put(name, option.convert(value));
                    return new Options(changed);
                }
                names.add(option.name());
            }
        }
        throw new IllegalArgumentException("there is no option '" + name + "'; use one of " + names);
    }

    public <T> T get(Property<T> option) {
        return option.type().cast(values.getOrDefault(option.name(), option.defaultValue()));
    }
}
