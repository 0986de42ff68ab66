package dev.lanewise.image;

import dev.lanewise.memory.Storage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A {@code VkFormat}. A compressed one is read through its {@link #compression}. Reading and writing allocate nothing; {@code texel} is the byte offset of a texel
 * that lies inside the storage, and threads may write different texels at once.
 *
 * <p>The four values of a texel are red, green, blue and alpha, and those that the format lacks read as 0, 0, 0, 1. A
 * format with depth and stencil stands for its depth there: see {@link #aspect} for the stencil.
 */
public final class Format {
    private static final Map<Integer, String> NUMBERED = FormatTable.names();
    private static final List<String> NAMES = uncompressedNames();
    private static final Map<String, Format> PARSED = new ConcurrentHashMap<>();

    public static final Format RGBA8 = of("R8G8B8A8_UNORM");

    /** The layouts that have a path of their own. */
    private enum Path {
        RGBA8,
        BGRA8,
        FLOAT32,
        SHARED_EXPONENT,
        GENERAL
    }

    private final String name;
    private final int bytes;
    private final boolean packed;
    private final List<Component> components;
    private final Component[] visible;
    private final Path path;
    private final @Nullable Compression compression;

    Format(String name, int bytes, boolean packed, List<Component> components, @Nullable Compression compression) {
        this.compression = compression;
        this.name = name;
        this.bytes = bytes;
        this.packed = packed;
        this.components = List.copyOf(components);
        Component first = components.getFirst();
        this.visible =
                first.channel() == Channel.DEPTH ? new Component[] {first} : components.toArray(new Component[0]);
        this.path = switch (name) {
            case "R8G8B8A8_UNORM", "A8B8G8R8_UNORM_PACK32" -> Path.RGBA8;
            case "B8G8R8A8_UNORM" -> Path.BGRA8;
            case "E5B9G9R9_UFLOAT_PACK32" -> Path.SHARED_EXPONENT;
            default -> first.numeric() == NumericFormat.SFLOAT && first.bits() == 32 ? Path.FLOAT32 : Path.GENERAL;
        };
    }

    private static List<String> uncompressedNames() {
        List<String> names = new ArrayList<>();
        for (String name : NUMBERED.values()) {
            if (!FormatTable.isCompressed(name)) {
                names.add(name);
            }
        }
        return List.copyOf(names);
    }

    private static Format parsed(String name) {
        Format format = PARSED.get(name);
        if (format == null) {
            format = FormatTable.parse(name);
            PARSED.put(name, format);
        }
        return format;
    }

    /** Returns the format of a {@code VkFormat} value, or null if it is undefined or not implemented. */
    public static @Nullable Format byNumber(int vkFormat) {
        String name = NUMBERED.get(vkFormat);
        return name == null ? null : parsed(name);
    }

    /** Returns the name of every uncompressed format, without {@code VK_FORMAT_}. */
    public static List<String> names() {
        return NAMES;
    }

    /** Returns the uncompressed format of a name such as {@code R8G8B8A8_UNORM}, or null if there is none. */
    public static @Nullable Format find(String name) {
        return NAMES.contains(name) ? parsed(name) : null;
    }

    /** Returns the compressed format of a name such as {@code BC7_SRGB_BLOCK}, or null if there is none. */
    public static @Nullable Format findCompressed(String name) {
        return FormatTable.isCompressed(name) && NUMBERED.containsValue(name) ? parsed(name) : null;
    }

    /** Returns the format of a name that is known to be right. */
    public static Format of(String name) {
        if (!NUMBERED.containsValue(name)) {
            throw new IllegalArgumentException("no format is named " + name);
        }
        return parsed(name);
    }

    public String name() {
        return name;
    }

    /** Returns the size of a texel, or of a compressed block. Depth and stencil together are padded to whole words. */
    public int bytes() {
        return bytes;
    }

    public @Nullable Compression compression() {
        return compression;
    }

    /** Returns the width of a compressed block in texels, and 1 for any other format. */
    public int blockWidth() {
        return compression == null ? 1 : compression.width();
    }

    public int blockHeight() {
        return compression == null ? 1 : compression.height();
    }

    /** Returns what an image's offset in its storage must be a multiple of. */
    public int alignment() {
        return compression != null ? bytes : Math.min(Integer.lowestOneBit(bytes), 8);
    }

    public boolean isColor() {
        return visible[0].channel().ordinal() < Channel.DEPTH.ordinal();
    }

    /** Returns the first byte of a texel that this format touches: past the depth, for a stencil {@link #aspect}. */
    public int aspectOffset() {
        return isColor() ? 0 : visible[0].offset() / 8;
    }

    /** Returns how many bytes from {@link #aspectOffset} on this format touches: of depth and stencil, no padding. */
    public int aspectBytes() {
        Component last = components.getLast();
        return isColor() ? bytes : (last.offset() + last.bits()) / 8 - aspectOffset();
    }

    /** Returns whether the components are bit fields of one 8, 16 or 32-bit number. */
    public boolean packed() {
        return packed;
    }

    /** Returns the components in the order of the name, without padding and shared exponent. */
    public List<Component> components() {
        return components;
    }

    public @Nullable Component component(Channel channel) {
        for (Component component : components) {
            if (component.channel() == channel) {
                return component;
            }
        }
        return null;
    }

    public boolean has(Channel channel) {
        return component(channel) != null;
    }

    /** Returns whether the texel holds one of the four values that a shader sees, rather than 0 or 1 standing in. */
    public boolean hasSlot(int slot) {
        for (Component component : visible) {
            if (component.channel().slot() == slot) {
                return true;
            }
        }
        return false;
    }

    public boolean hasSharedExponent() {
        return path == Path.SHARED_EXPONENT;
    }

    /** Returns the numeric format of the colour, or else of the depth or stencil. */
    public NumericFormat numeric() {
        return visible[visible[0].channel() == Channel.A ? visible.length - 1 : 0].numeric();
    }

    /** Returns whether a texel is one word of four 8-bit UNORM components, in any order. */
    public boolean isUnorm8x4() {
        return path == Path.RGBA8 || path == Path.BGRA8;
    }

    /** Returns whether a texel is nothing but 32-bit floats, in the order that shaders see them. */
    public boolean isFloat32() {
        return path == Path.FLOAT32 && bytes == 4 * visible.length;
    }

    /** Returns the same texels seen through one channel that they have, such as the stencil. */
    public Format aspect(Channel channel) {
        List<Component> kept = new ArrayList<>(components);
        kept.removeIf(component -> component.channel() != channel);
        if (kept.isEmpty() || channel.ordinal() < Channel.DEPTH.ordinal()) {
            throw new IllegalArgumentException(name + " has no " + channel + " aspect");
        }
        return new Format(name, bytes, packed, kept, null);
    }

    /** Returns the number in one component, at full precision. */
    public double value(Storage storage, int texel, Component component) {
        long raw = component.raw(storage, texel);
        if (path == Path.SHARED_EXPONENT) {
            return SmallFloats.fromShared((int) raw, (int) storage.get(texel, 4));
        }
        return component.decode(raw);
    }

    /** Reads a texel as four floats. */
    public void read(Storage storage, int texel, float[] rgba) {
        int word = (texel >>> 2);
        if ((texel & 3) == 0 && isUnorm8x4()) {
            int bits = storage.word(word);
            int red = path == Path.RGBA8 ? 0 : 2;
            rgba[red] = (bits & 0xFF) / 255f;
            rgba[1] = (bits >>> 8 & 0xFF) / 255f;
            rgba[2 - red] = (bits >>> 16 & 0xFF) / 255f;
            rgba[3] = (bits >>> 24) / 255f;
            return;
        }
        rgba[0] = 0;
        rgba[1] = 0;
        rgba[2] = 0;
        rgba[3] = 1;
        if ((texel & 3) == 0 && path == Path.FLOAT32) {
            for (int n = 0; n < visible.length; n++) {
                rgba[n] = Float.intBitsToFloat(storage.word(word + n));
            }
            return;
        }
        for (Component component : visible) {
            rgba[component.channel().slot()] = (float) value(storage, texel, component);
        }
    }

    /** Reads a texel of an integer format, sign-extended where the format is signed. */
    public void read(Storage storage, int texel, long[] rgba) {
        Arrays.fill(rgba, 0, 3, 0);
        rgba[3] = 1;
        for (Component component : visible) {
            rgba[component.channel().slot()] =
                    component.numeric().integer(component.raw(storage, texel), component.bits());
        }
    }

    /** Writes the nearest texel to four floats. */
    public void write(Storage storage, int texel, float[] rgba) {
        if (isUnorm8x4()) {
            int red = path == Path.RGBA8 ? 0 : 2;
            int bits = unorm8(rgba[red]) | unorm8(rgba[1]) << 8 | unorm8(rgba[2 - red]) << 16 | unorm8(rgba[3]) << 24;
            Component.put(storage, 8L * texel, 32, bits);
        } else if (path == Path.SHARED_EXPONENT) {
            Component.put(storage, 8L * texel, 32, SmallFloats.toShared(rgba[0], rgba[1], rgba[2]));
        } else if (path == Path.FLOAT32) {
            for (int n = 0; n < visible.length; n++) {
                Component.put(storage, 8L * texel + 32L * n, 32, Float.floatToRawIntBits(rgba[n]));
            }
        } else if (bytes <= 8 && visible.length > 1) {
            long bits = 0;
            for (Component component : visible) {
                bits |= component.encode(rgba[component.channel().slot()]) << component.offset();
            }
            Component.put(storage, 8L * texel, 8 * bytes, bits);
        } else {
            for (Component component : visible) {
                component.setRaw(
                        storage,
                        texel,
                        component.encode(rgba[component.channel().slot()]));
            }
        }
    }

    /** Writes a texel of an integer format. Vulkan leaves values that do not fit undefined; they saturate. */
    public void write(Storage storage, int texel, long[] rgba) {
        for (Component component : visible) {
            long value = rgba[component.channel().slot()];
            component.setRaw(storage, texel, component.numeric().saturate(value, component.bits()));
        }
    }

    /** Returns the 8-bit UNORM code nearest to a value. */
    public static int unorm8(float value) {
        return value >= 1 ? 255 : value > 0 ? (int) (value * 255.0 + 0.5) : 0;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Format that
                && name.equals(that.name)
                && visible[0].channel() == that.visible[0].channel();
    }

    @Override
    public int hashCode() {
        return name.hashCode();
    }

    @Override
    public String toString() {
        return name;
    }
}
