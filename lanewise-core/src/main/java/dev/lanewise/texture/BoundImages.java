package dev.lanewise.texture;

import dev.lanewise.image.CombinedImageSampler;
import dev.lanewise.image.NullImage;
import dev.lanewise.image.Sampler;
import dev.lanewise.ir.Memory;
import dev.lanewise.lower.Resource;
import dev.lanewise.memory.Bindings;
import dev.lanewise.memory.Descriptor;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the handles of one shader's images and samplers name during a dispatch or draw. Any thread may ask.
 *
 * <p>A descriptor is matched with its variable when an invocation first uses it, since Vulkan asks nothing of the others:
 * engines keep images of every shape in one array, and fill the slots that a material skips with any image.
 */
public final class BoundImages {
    private record Element(
            @Nullable Surface surface, @Nullable Sampler sampler) {}

    private static final Element NOTHING = new Element(null, null);

    private final List<Resource> resources;
    private final List<List<Descriptor>> descriptors = new ArrayList<>();

    /** Threads may fill in the same one twice, which does no harm, as elements are immutable. */
    private final @Nullable Element[][] elements;

    /** Throws a {@link dev.lanewise.report.LanewiseException} if an image or a sampler is missing. */
    public BoundImages(List<Resource> resources, Bindings bindings) {
        this.resources = resources;
        this.elements = new Element[resources.size()][];
        for (int index = 0; index < elements.length; index++) {
            Resource resource = resources.get(index);
            List<Descriptor> bound = resource.isBuffer()
                    ? List.of()
                    : new DescriptorValidation(resource, "").enough(bindings.at(resource.set(), resource.binding()));
            descriptors.add(bound);
            elements[index] = new Element[bound.size()];
        }
    }

    private static Element match(Resource resource, int number, Descriptor descriptor) {
        if (descriptor == NullImage.INSTANCE) {
            return NOTHING;
        }
        DescriptorValidation validation =
                new DescriptorValidation(resource, resource.count() == 1 ? "" : ", element " + number);
        Sampler sampler = descriptor instanceof CombinedImageSampler both
                ? both.sampler()
                : descriptor instanceof Sampler alone ? alone : null;
        boolean onlySampler = resource.kind() == Resource.Kind.SAMPLER;
        if (sampler == null && (onlySampler || resource.kind() == Resource.Kind.COMBINED_IMAGE_SAMPLER)) {
            throw validation.wrongKind(descriptor);
        }
        return new Element(onlySampler ? null : validation.surface(descriptor), sampler);
    }

    /** Returns the variable that a handle comes from, or null if it names none. */
    public @Nullable Resource resource(int handle) {
        return Memory.indexOf(handle) < elements.length ? resources.get(Memory.indexOf(handle)) : null;
    }

    /**
     * Returns an image, or null for a null descriptor or an index past the end of a descriptor array.
     *
     * @throws dev.lanewise.report.LanewiseException if the descriptor does not fit its variable
     */
    public @Nullable Surface surface(int handle) {
        return element(handle).surface;
    }

    /** Returns whether a handle names a null descriptor, which it is no fault to use. */
    public boolean isNull(int handle) {
        return exists(handle)
                && descriptors.get(Memory.indexOf(handle)).get(Memory.elementOf(handle)) == NullImage.INSTANCE;
    }

    public @Nullable Sampler sampler(int handle) {
        return element(handle).sampler;
    }

    private boolean exists(int handle) {
        int index = Memory.indexOf(handle);
        return index < elements.length && Memory.elementOf(handle) < elements[index].length;
    }

    private Element element(int handle) {
        int index = Memory.indexOf(handle);
        int number = Memory.elementOf(handle);
        if (!exists(handle)) {
            boolean unbound = index < elements.length
                    && elements[index].length > 0
                    && descriptors.get(index).getLast() == Descriptor.UNBOUND;
            return unbound ? match(resources.get(index), number, Descriptor.UNBOUND) : NOTHING;
        }
        Element element = elements[index][number];
        if (element == null) {
            element = match(resources.get(index), number, descriptors.get(index).get(number));
            elements[index][number] = element;
        }
        return element;
    }
}
