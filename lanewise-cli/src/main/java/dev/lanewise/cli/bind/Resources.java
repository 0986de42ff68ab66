package dev.lanewise.cli.bind;

import dev.lanewise.cli.data.Member;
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
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The buffers, images and push constants of one run, which changes them.
 *
 * @param used the descriptors that the shaders mention
 * @param all what the user bound, each array's elements in order, and the stage's attachments
 * @param standIns empty buffers and blank images for the descriptors that were given nothing
 * @param unset the members of uniform and push constant blocks that were given nothing
 * @param addressed the storages that have a device address, in the order in which they got it
 */
public record Resources(
        List<Resource> used,
        List<Bound> all,
        List<Bound> standIns,
        List<Unset> unset,
        @Nullable Storage push,
        List<Storage> addressed,
        Sampler.Filter filter,
        boolean robust) {
    /** A member of a block that has no value. */
    public record Unset(Resource block, Member member) {}

    /** Returns resources with the same contents, for a run that leaves these untouched. What is shared stays so. */
    public Resources copy() {
        IdentityHashMap<Storage, Storage> copies = new IdentityHashMap<>();
        UnaryOperator<Storage> copy = storage -> copies.computeIfAbsent(storage, Storage::copy);
        return new Resources(
                used,
                all.stream()
                        .map(bound -> bound.over(copy.apply(bound.storage())))
                        .toList(),
                standIns,
                unset,
                push,
                addressed.stream().map(copy).toList(),
                filter,
                robust);
    }

    /** Returns the attachment, or the buffer without a binding, of this name; or null. */
    public @Nullable Bound attachment(String name) {
        for (Bound bound : all) {
            if (bound.place() == null && bound.name().equals(name)) {
                return bound;
            }
        }
        return null;
    }

    public Bindings bindings() {
        Bindings bindings =
                new Bindings().push(push == null ? new Storage(0) : push).robust(robust, robust);
        addressed.forEach(bindings::addressOf);
        for (Resource resource : used) {
            List<Descriptor> elements = new ArrayList<>();
            for (List<Bound> bounds : List.of(all, standIns)) {
                for (Bound bound : bounds) {
                    if (bound.place() != null && bound.place().holds(resource)) {
                        elements.add(descriptor(resource, bound));
                    }
                }
            }
            if (elements.isEmpty() && resource.kind() == Resource.Kind.SAMPLER) {
                elements.addAll(Collections.nCopies(Math.clamp(resource.count(), 1, 1 << 20), sampler()));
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
