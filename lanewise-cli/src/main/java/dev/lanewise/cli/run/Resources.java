package dev.lanewise.cli.run;

import dev.lanewise.image.CombinedImageSampler;
import dev.lanewise.image.ImageView;
import dev.lanewise.image.Sampler;
import dev.lanewise.image.TexelBuffer;
import dev.lanewise.lower.Resource;
import dev.lanewise.memory.Bindings;
import dev.lanewise.memory.BufferRange;
import dev.lanewise.memory.Descriptor;
import dev.lanewise.memory.Storage;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The buffers, images and push constants of one run, which changes them.
 *
 * @param used the descriptors that the shaders use
 * @param all what the user bound, each array's elements in order, and the stage's attachments
 */
public record Resources(
        List<Resource> used, List<Bound> all, @Nullable Storage push, Sampler.Filter filter) {
    /** Returns resources with the same contents, for a run that leaves these untouched. */
    public Resources copy() {
        List<Bound> copies = new ArrayList<>();
        for (Bound bound : all) {
            copies.add(bound.copy());
        }
        return new Resources(used, copies, push, filter);
    }

    /** Returns the attachment of this name, or null. */
    public @Nullable Bound attachment(String name) {
        for (Bound bound : all) {
            if (bound.place() == null && bound.name().equals(name)) {
                return bound;
            }
        }
        return null;
    }

    public Bindings bindings() {
        Bindings bindings = push == null ? new Bindings() : new Bindings().push(push);
        for (Resource resource : used) {
            List<Descriptor> elements = new ArrayList<>();
            for (Bound bound : all) {
                if (bound.place() != null && bound.place().holds(resource)) {
                    elements.add(descriptor(resource, bound));
                }
            }
            if (elements.isEmpty() && resource.kind() == Resource.Kind.SAMPLER) {
                elements.addAll(Collections.nCopies(Math.max(1, resource.count()), sampler()));
            }
            bindings.bind(resource.set(), resource.binding(), elements);
        }
        return bindings;
    }

    private Descriptor descriptor(Resource resource, Bound bound) {
        if (bound.image() != null) {
            ImageView view = ImageView.of(bound.image());
            return resource.kind() == Resource.Kind.STORAGE_IMAGE ? view : new CombinedImageSampler(view, sampler());
        }
        return resource.isBuffer()
                ? BufferRange.of(bound.storage())
                : TexelBuffer.of(bound.storage(), Images.format(Images.typeOf(resource), "R32"));
    }

    private Sampler sampler() {
        return Sampler.NEAREST.withFilters(filter, filter, filter);
    }
}
