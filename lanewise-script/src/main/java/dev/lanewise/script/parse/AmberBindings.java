package dev.lanewise.script.parse;

import dev.lanewise.image.Sampler;
import dev.lanewise.memory.AddressSpace;
import dev.lanewise.script.model.Binding;
import dev.lanewise.script.model.Buffer;
import java.util.ArrayList;
import java.util.List;

/** The part of AmberScript's {@code BIND} command that binds descriptors. */
final class AmberBindings {
    private AmberBindings() {}

    /** Takes what follows the names of samplers. */
    static Binding samplers(Words words, int line, List<Sampler> samplers) {
        List<Binding.Element> elements = new ArrayList<>();
        samplers.forEach(sampler -> elements.add(new Binding.Sampling(sampler)));
        return new Binding(line, set(words), binding(words), elements);
    }

    /** Takes what follows the descriptor type of buffers. */
    static Binding buffers(
            Words words, int line, List<Buffer> buffers, String type, Buffers declared, Names<Sampler> samplers) {
        Sampler sampler = null;
        if (type.equals("combined_image_sampler")) {
            words.expect("SAMPLER");
            sampler = samplers.take();
        }
        int set = set(words);
        int binding = binding(words);
        List<Binding.Element> elements = new ArrayList<>();
        if (type.endsWith("_texel_buffer")) {
            buffers.forEach(buffer -> elements.add(new Binding.Texels(buffer.name(), declared.format(buffer.name()))));
        } else if (type.contains("image") || type.equals("input_attachment")) {
            int level = baseLevel(words, buffers);
            for (Buffer buffer : buffers) {
                elements.add(new Binding.OwnImage(buffer.name(), level, sampler));
            }
        } else {
            ranges(words, buffers, type, elements);
        }
        return new Binding(line, set, binding, elements);
    }

    /** Takes the device address that a buffer, or a range of it, is to have. */
    static Binding address(Words words, int line, Buffer buffer) {
        long page = 1L << AddressSpace.PAGE_SHIFT;
        long address = words.integer("a device address", page, (AddressSpace.PAGES - 1) * page);
        if (address % page != 0) {
            throw words.error("a device address must be a multiple of 0x" + Long.toHexString(page));
        }
        List<Binding.Element> range = new ArrayList<>();
        ranges(words, List.of(buffer), "storage", range);
        return new Binding(line, Binding.ADDRESSED, (int) (address / page), range);
    }

    /** Takes the BASE_MIP_LEVEL that may follow, which every buffer must have. */
    static int baseLevel(Words words, List<Buffer> buffers) {
        int level = words.accept("BASE_MIP_LEVEL") ? words.natural("a mip level") : 0;
        for (Buffer buffer : buffers) {
            int levels = buffer.shape() == null ? 1 : buffer.shape().levels();
            if (level >= levels) {
                throw words.error("BASE_MIP_LEVEL must be less than the " + levels + " MIP_LEVELS of "
                        + Words.quote(buffer.name()));
            }
        }
        return level;
    }

    private static void ranges(Words words, List<Buffer> buffers, String type, List<Binding.Element> elements) {
        long[] offsets = new long[buffers.size()];
        if (type.endsWith("_dynamic")) {
            words.expect("OFFSET");
            addOffsets(words, offsets);
        }
        if (words.accept("DESCRIPTOR_OFFSET")) {
            addOffsets(words, offsets);
        }
        boolean sized = words.accept("DESCRIPTOR_RANGE");
        for (int n = 0; n < offsets.length; n++) {
            long size = sized ? words.integer("a range for each buffer", -1, 0xFFFF_FFFFL) : Binding.Range.WHOLE;
            elements.add(new Binding.Range(buffers.get(n).name(), type.startsWith("uniform"), offsets[n], size));
        }
    }

    private static void addOffsets(Words words, long[] offsets) {
        for (int n = 0; n < offsets.length; n++) {
            int offset = words.natural("an offset for each buffer");
            if (offset % 4 != 0) {
                throw words.error("a buffer's offset must be a multiple of 4, not " + offset);
            }
            offsets[n] += offset;
        }
    }

    static int set(Words words) {
        if (words.accept("KERNEL")) {
            throw words.unsupported("OpenCL C kernel arguments");
        }
        words.expect("DESCRIPTOR_SET");
        return words.natural("a descriptor set");
    }

    static int binding(Words words) {
        words.expect("BINDING");
        return words.natural("a binding");
    }
}
