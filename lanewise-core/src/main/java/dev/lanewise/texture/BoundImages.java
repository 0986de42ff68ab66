package dev.lanewise.texture;

import dev.lanewise.image.CombinedImageSampler;
import dev.lanewise.image.Sampler;
import dev.lanewise.ir.Memory;
import dev.lanewise.lower.Resource;
import dev.lanewise.memory.Bindings;
import dev.lanewise.memory.Descriptor;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the handles of one shader's images and samplers name during a dispatch or draw. Immutable. */
public final class BoundImages {
    private record Element(
            @Nullable Surface surface, @Nullable Sampler sampler) {}

    private static final Element NOTHING = new Element(null, null);

    private final List<Resource> resources;
    private final Element[][] elements;

    /**
     * Matches what a shader declares with what is bound.
     *
     * @throws dev.lanewise.report.LanewiseException if an image or a sampler is missing or does not fit
     */
    public BoundImages(List<Resource> resources, Bindings bindings) {
        this.resources = resources;
        this.elements = new Element[resources.size()][];
        for (int index = 0; index < elements.length; index++) {
            Resource resource = resources.get(index);
            elements[index] = resource.isBuffer() ? new Element[0] : bind(resource, bindings);
        }
    }

    private static Element[] bind(Resource resource, Bindings bindings) {
        Fit fit = new Fit(resource);
        List<Descriptor> bound = fit.enough(bindings.at(resource.set(), resource.binding()));
        boolean sampled = resource.kind() == Resource.Kind.COMBINED_IMAGE_SAMPLER;
        Element[] elements = new Element[bound.size()];
        for (int n = 0; n < elements.length; n++) {
            Descriptor descriptor = bound.get(n);
            Sampler sampler = descriptor instanceof CombinedImageSampler both
                    ? both.sampler()
                    : descriptor instanceof Sampler alone ? alone : null;
            if (sampler == null && (sampled || resource.kind() == Resource.Kind.SAMPLER)) {
                throw fit.wrongKind(descriptor);
            }
            elements[n] =
                    new Element(resource.kind() == Resource.Kind.SAMPLER ? null : fit.surface(descriptor), sampler);
        }
        return elements;
    }

    /** Returns the variable that a handle comes from, or null if it names none. */
    public @Nullable Resource resource(int handle) {
        return Memory.indexOf(handle) < elements.length ? resources.get(Memory.indexOf(handle)) : null;
    }

    /** Returns an image, or null for an index past the end of a descriptor array. */
    public @Nullable Surface surface(int handle) {
        return element(handle).surface;
    }

    @Nullable
    Sampler sampler(int handle) {
        return element(handle).sampler;
    }

    private Element element(int handle) {
        int index = Memory.indexOf(handle);
        int element = Memory.elementOf(handle);
        return index < elements.length && element < elements[index].length ? elements[index][element] : NOTHING;
    }
}
