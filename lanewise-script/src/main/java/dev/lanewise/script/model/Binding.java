package dev.lanewise.script.model;

import dev.lanewise.image.Format;
import dev.lanewise.image.Sampler;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The descriptors at one binding: one element, or those of an array. */
public record Binding(int line, int set, int binding, List<Element> elements) {
    /** The set of a range that has a device address instead of a descriptor. Its binding is the address's page. */
    public static final int ADDRESSED = -1;

    /** One descriptor. Buffers are given by name. */
    public sealed interface Element {}

    /**
     * A uniform or storage buffer.
     *
     * @param offset the descriptor's offset plus the dynamic one
     * @param size in bytes, or {@link #WHOLE}
     */
    public record Range(String buffer, boolean uniform, long offset, long size) implements Element {
        public static final long WHOLE = -1;
    }

    /** A uniform or storage texel buffer. */
    public record Texels(String buffer, Format format) implements Element {}

    /** A buffer's own image, sampled or storage, combined with a sampler if there is one. */
    public record OwnImage(
            String buffer, int baseLevel, @Nullable Sampler sampler) implements Element {}

    /** What a {@code VIEW} declares, combined with a sampler if there is one. */
    public record Viewed(View view, @Nullable Sampler sampler) implements Element {}

    /** A sampler alone. */
    public record Sampling(Sampler sampler) implements Element {}

    public Binding {
        elements = List.copyOf(elements);
    }
}
