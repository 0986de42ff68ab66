package dev.lanewise.script.parse;

import dev.lanewise.image.Channel;
import dev.lanewise.image.Format;
import dev.lanewise.image.Image;
import dev.lanewise.image.ImageShape;
import dev.lanewise.script.model.Buffer;
import dev.lanewise.script.model.Contents;
import dev.lanewise.script.model.DataType;
import dev.lanewise.script.model.Limits;
import dev.lanewise.script.model.View;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A script's buffers while it is parsed. Attachments take their size from pipelines that come later. */
final class Buffers {
    /** The colour attachment of pipelines that bind none. */
    static final String FRAMEBUFFER = "framebuffer";

    static final int DEFAULT_FRAME_SIZE = 250;
    private static final String DEFAULT_FRAME_FORMAT = "B8G8R8A8_UNORM";

    /** About what one scalar of a type takes in the model, which counts where structures are huge. */
    private static final int FIELD_BYTES = 64;

    final Names<Buffer> names;
    final Names<View> views;
    private final Words words;
    private final Set<String> attachments = new HashSet<>();
    private long bytes;

    /** Whether the framebuffer is the default one, which the script may still declare itself. */
    private boolean frameIsDefault;

    Buffers(Words words) {
        this.words = words;
        this.names = new Names<>("buffer", words);
        this.views = new Names<>("view", words);
    }

    /** Takes the name of a buffer that is being declared. */
    String takeNewName() {
        if (frameIsDefault && words.accept(FRAMEBUFFER)) {
            frameIsDefault = false;
            return FRAMEBUFFER;
        }
        return names.takeNew();
    }

    /** Returns the name of the colour attachment of a pipeline that binds none. */
    String framebuffer(int line) {
        if (names.find(FRAMEBUFFER) == null) {
            putEmpty(line, FRAMEBUFFER, DataType.of(Format.of(DEFAULT_FRAME_FORMAT)));
            frameIsDefault = true;
        }
        return attachable(FRAMEBUFFER, false);
    }

    /** Declares or replaces a buffer of at least {@code size} bytes: more, if its shape needs them. */
    Buffer put(int line, String name, DataType type, long size, @Nullable ImageShape shape, Contents contents) {
        long needed = size;
        if (shape != null && shape.width() > 0 && type.format() != null) {
            needed = Math.max(size, Image.bytes(type.format(), shape, words.location()));
        }
        Buffer old = names.find(name);
        reserve(needed + (old == null ? (long) FIELD_BYTES * type.fields().size() : -old.size()));
        Buffer buffer = new Buffer(line, name, type, (int) needed, shape, contents);
        names.put(name, buffer);
        return buffer;
    }

    /** Declares a buffer that holds just these values. */
    Buffer put(int line, String name, DataType type, long[] values) {
        return put(line, name, type, type.elements(values.length) * type.size(), null, new Contents.Values(values));
    }

    /** Declares a buffer whose size is not yet known. */
    Buffer putEmpty(int line, String name, DataType type) {
        return put(line, name, type, 0, null, Contents.ZERO);
    }

    /** Counts bytes against the limit. */
    void reserve(long more) {
        if (more > Limits.bufferBytes() - bytes) {
            String which = Limits.bufferBytes() == Limits.MAX_BUFFER_BYTES ? "" : " (half of the Java heap)";
            throw words.error("the script's buffers would take " + (Math.ceilDiv(more, 1 << 20) + (bytes >> 20))
                    + " MiB; the limit is " + (Limits.bufferBytes() >> 20) + " MiB" + which);
        }
        bytes += more;
    }

    /** Returns the format of a buffer whose elements must be texels. */
    Format format(String name) {
        DataType type = names.get(name).type();
        if (type.format() == null) {
            throw words.error(Words.quote(name) + " holds " + type.name() + ", which is no format");
        }
        return type.format();
    }

    /** Returns the name of a buffer that must be fit to be a colour attachment, or else one of depth or stencil. */
    String attachable(String name, boolean depthStencil) {
        Format format = format(name);
        if ((format.has(Channel.DEPTH) || format.has(Channel.STENCIL)) != depthStencil) {
            throw words.error(Words.quote(name) + " has the format " + format + ", which is not for "
                    + (depthStencil ? "depth or stencil" : "colours"));
        }
        return name;
    }

    /** Gives a buffer a framebuffer's size at one of its mip levels. */
    void attach(String name, int width, int height, int level) {
        Buffer buffer = names.get(name);
        ImageShape old = buffer.shape() == null ? ImageShape.of(0, 0) : buffer.shape();
        boolean fits = old.width() > 0 && old.width(level) == width && old.height(level) == height;
        if (!attachments.add(name) && !fits && old.width() > 0) {
            throw words.error(Words.quote(name) + " is " + old
                    + " in an earlier pipeline, but this FRAMEBUFFER_SIZE is " + width + "x" + height);
        }
        ImageShape shape = ImageShape.of(
                        fits ? old.width() : scaled(width, level), fits ? old.height() : scaled(height, level))
                .withLevels(old.levels())
                .withSamples(old.samples());
        put(buffer.line(), name, buffer.type(), 0, shape, buffer.contents());
    }

    private static int scaled(int extent, int level) {
        return (int) Math.min((long) extent << Math.min(level, 31), Integer.MAX_VALUE);
    }
}
