package dev.lanewise.driver.command;

import dev.lanewise.driver.descriptor.DescriptorSet;
import dev.lanewise.driver.descriptor.DescriptorSetLayout;
import dev.lanewise.driver.descriptor.DescriptorTable;
import dev.lanewise.driver.descriptor.DescriptorWrite;
import dev.lanewise.driver.physical.DeviceProperties;
import dev.lanewise.driver.pipeline.Pipeline;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Resource;
import dev.lanewise.memory.Bindings;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The pipeline and the descriptor sets that are bound for dispatches, or for draws. */
public final class BindPoint {
    /** {@code set} is null for push descriptors. */
    private record Bound(@Nullable DescriptorSet set, DescriptorTable table, List<Integer> dynamicOffsets) {}

    private final @Nullable Bound[] sets = new Bound[DeviceProperties.MAX_BOUND_DESCRIPTOR_SETS];
    private @Nullable Pipeline pipeline;

    void bind(Pipeline bound) {
        pipeline = bound;
    }

    void bind(int number, DescriptorSet set, List<Integer> dynamicOffsets) {
        sets[number] = new Bound(set, set.table(), dynamicOffsets);
    }

    /** Pushes add to those before them, for as long as the layout stays. */
    void push(int number, DescriptorSetLayout layout, List<DescriptorWrite> writes) {
        Bound bound = sets[number];
        if (bound == null || bound.set() != null || !bound.table().layout().isIdenticalTo(layout)) {
            bound = new Bound(null, new DescriptorTable(layout, 0), List.of());
            sets[number] = bound;
        }
        writes.forEach(bound.table()::write);
    }

    /** Returns the pipeline, or throws {@link InvalidUsage} if none of this kind is bound or it has been destroyed. */
    public <T extends Pipeline> T pipeline(Class<T> kind) {
        if (pipeline == null || !kind.isInstance(pipeline)) {
            throw new InvalidUsage("VUID-vkCmdDispatch-None-08606", "no pipeline of the right kind is bound");
        }
        pipeline.requireAlive();
        return kind.cast(pipeline);
    }

    /** Binds what a shader uses. */
    void resolve(Lowered shader, Bindings bindings) {
        for (Resource resource : shader.resources()) {
            Bound bound = bound(resource.set());
            if (bound == null) {
                throw new InvalidUsage(
                        "VUID-vkCmdDispatch-None-08600",
                        DescriptorTable.uses(resource) + ", but no descriptor set is bound there");
            }
            if (bound.set() != null) {
                bound.set().requireAlive();
            }
            bindings.bind(resource.set(), resource.binding(), bound.table().resolve(resource, bound.dynamicOffsets()));
        }
    }

    /** Returns words for what one descriptor holds, or null. */
    @Nullable
    String describe(int set, int binding, int element) {
        Bound bound = bound(set);
        return bound == null ? null : bound.table().describe(binding, element, bound.dynamicOffsets());
    }

    private @Nullable Bound bound(int set) {
        return set >= 0 && set < sets.length ? sets[set] : null;
    }
}
