package dev.lanewise.driver.descriptor;

import static org.lwjgl.vulkan.VK12.VK_DESCRIPTOR_BINDING_PARTIALLY_BOUND_BIT;
import static org.lwjgl.vulkan.VK12.VK_DESCRIPTOR_BINDING_VARIABLE_DESCRIPTOR_COUNT_BIT;

import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.api.VulkanObject;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.lower.Limits;
import dev.lanewise.lower.Resource;
import dev.lanewise.memory.BufferRange;
import dev.lanewise.memory.Descriptor;
import dev.lanewise.memory.Storage;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The contents of a descriptor set, or of a set of push descriptors. A program may update it while commands read it. */
public final class DescriptorTable {
    private static final String UNBOUND_RULE = "VUID-vkCmdDispatch-None-08114";

    /** One binding's elements. They grow as they are written, since a bindless array is mostly empty. */
    private static final class Elements {
        final DescriptorSetLayout.Binding binding;
        final int count;
        final List<@Nullable DescriptorValue> values = new ArrayList<>();
        final byte[] bytes;

        /** The last resolution of an array, and {@link Handles#removals} at the time. */
        @Nullable
        List<Descriptor> resolved;

        long removals;

        Elements(DescriptorSetLayout.Binding binding, int count) {
            this.binding = binding;
            this.count = count;
            this.bytes = new byte[binding.isInline() ? count : 0];
        }

        @Nullable
        DescriptorValue get(int element) {
            DescriptorValue written = element < values.size() ? values.get(element) : null;
            List<VulkanObject> samplers = binding.immutableSamplers();
            return element < samplers.size()
                    ? ImageDescriptor.withImmutable(binding.type(), written, samplers.get(element))
                    : written;
        }

        void set(int element, @Nullable DescriptorValue value) {
            while (values.size() <= element) {
                values.add(null);
            }
            values.set(element, value);
        }
    }

    /** A run of elements in one binding, which is {@code done} elements into an update. */
    private record Run(Elements elements, int first, int count, int done) {}

    private final DescriptorSetLayout layout;
    private final NavigableMap<Integer, Elements> bindings = new TreeMap<>();

    /** {@code variableCount} is the length of the binding whose length is variable, if there is one. */
    public DescriptorTable(DescriptorSetLayout layout, int variableCount) {
        this.layout = layout;
        for (DescriptorSetLayout.Binding binding : layout.bindings().values()) {
            boolean variable = binding.has(VK_DESCRIPTOR_BINDING_VARIABLE_DESCRIPTOR_COUNT_BIT);
            bindings.put(
                    binding.number(),
                    new Elements(binding, variable ? Math.clamp(variableCount, 0, binding.count()) : binding.count()));
        }
    }

    public DescriptorSetLayout layout() {
        return layout;
    }

    public synchronized void write(DescriptorWrite write) {
        for (Run run : runs(write.binding(), write.element(), write.values().size() + write.bytes().length)) {
            Elements elements = run.elements();
            if (elements.binding.type() != write.type()) {
                throw new InvalidUsage(
                        "VUID-VkWriteDescriptorSet-descriptorType-00319",
                        "binding " + elements.binding.number() + " has descriptor type " + elements.binding.type()
                                + ", not " + write.type());
            }
            elements.resolved = null;
            if (elements.binding.isInline()) {
                System.arraycopy(write.bytes(), run.done(), elements.bytes, run.first(), run.count());
            } else {
                for (int n = 0; n < run.count(); n++) {
                    elements.set(run.first() + n, write.values().get(run.done() + n));
                }
            }
        }
    }

    /** Returns the write that copies some of these descriptors to another place. */
    synchronized DescriptorWrite copy(int binding, int element, int count, int toBinding, int toElement) {
        List<@Nullable DescriptorValue> values = new ArrayList<>();
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        int type = 0;
        for (Run run : runs(binding, element, count)) {
            type = run.elements().binding.type();
            if (run.elements().binding.isInline()) {
                bytes.write(run.elements().bytes, run.first(), run.count());
            } else {
                for (int n = 0; n < run.count(); n++) {
                    values.add(run.elements().get(run.first() + n));
                }
            }
        }
        return new DescriptorWrite(toBinding, toElement, type, values, bytes.toByteArray());
    }

    /** An update that passes the end of a binding goes on in the next. */
    private List<Run> runs(int binding, int element, int count) {
        List<Run> runs = new ArrayList<>();
        long first = Integer.toUnsignedLong(element);
        int done = 0;
        for (Elements elements = bindings.get(binding); elements != null && done < count; ) {
            int length = Math.clamp(elements.count - first, 0, count - done);
            if (length > 0) {
                runs.add(new Run(elements, (int) first, length, done));
            }
            done += length;
            first = Math.max(0, first - elements.count);
            Map.Entry<Integer, Elements> next = bindings.higherEntry(elements.binding.number());
            elements = next == null ? null : next.getValue();
        }
        if (done != count) {
            throw new InvalidUsage(
                    "VUID-VkWriteDescriptorSet-dstArrayElement-00321",
                    "the set has no " + Integer.toUnsignedString(count) + " descriptors from element "
                            + Integer.toUnsignedString(element) + " of binding " + binding);
        }
        return runs;
    }

    /** Returns what a shader's variable sees, or throws {@link InvalidUsage} if a descriptor that must be valid is not. */
    public synchronized List<Descriptor> resolve(Resource resource, List<Integer> dynamicOffsets) {
        Elements elements = bindings.get(resource.binding());
        if (elements == null) {
            throw new InvalidUsage(
                    "VUID-VkComputePipelineCreateInfo-layout-07988",
                    uses(resource) + ", which the layout of the bound set lacks");
        }
        if (elements.binding.isInline()) {
            return List.of(BufferRange.of(Storage.of(elements.bytes)));
        }
        boolean partial = elements.binding.has(VK_DESCRIPTOR_BINDING_PARTIALLY_BOUND_BIT);
        int needed = partial ? 0 : Math.min(resource.count(), elements.count);
        long removals = Handles.removals();
        List<Descriptor> known = elements.resolved;
        if (known == null || elements.removals != removals || elements.binding.isDynamic()) {
            known = resolveAll(elements, dynamicOffsets);
            elements.resolved = known;
            elements.removals = removals;
        }
        for (int n = 0; n < needed; n++) {
            if (n >= known.size() || known.get(n) == Descriptor.UNBOUND) {
                throw unbound(resource, elements, n, dynamicOffsets);
            }
        }
        return known;
    }

    /** What is invalid becomes unbound, as it may be for as long as no shader uses it. */
    private static List<Descriptor> resolveAll(Elements elements, List<Integer> dynamicOffsets) {
        int given = Math.max(
                elements.values.size(), elements.binding.immutableSamplers().size());
        // One unbound element stands for all that were never written.
        Descriptor[] all = new Descriptor[Math.clamp(Math.min(given + 1, elements.count), 1, Limits.MAX_DESCRIPTORS)];
        for (int n = 0; n < all.length; n++) {
            DescriptorValue value = elements.get(n);
            try {
                all[n] = value == null ? Descriptor.UNBOUND : value.resolve(dynamicOffset(elements, n, dynamicOffsets));
            } catch (InvalidUsage _) {
                all[n] = Descriptor.UNBOUND;
            }
        }
        return List.of(all);
    }

    private static InvalidUsage unbound(
            Resource resource, Elements elements, int element, List<Integer> dynamicOffsets) {
        String what = uses(resource) + (resource.count() == 1 ? "" : ", element " + element);
        DescriptorValue value = elements.get(element);
        try {
            if (value != null) {
                value.resolve(dynamicOffset(elements, element, dynamicOffsets));
            }
        } catch (InvalidUsage cause) {
            return cause.within(what + ": ", UNBOUND_RULE);
        }
        return new InvalidUsage(UNBOUND_RULE, what + ", to which no descriptor was written");
    }

    /** Returns the start of a message about a variable. */
    public static String uses(Resource resource) {
        String name = resource.name().isEmpty() ? resource.blockName() : resource.name();
        return "the shader uses set " + resource.set() + ", binding " + resource.binding()
                + (name.isEmpty() ? "" : " (`" + name + "`)");
    }

    private static int dynamicOffset(Elements elements, int element, List<Integer> dynamicOffsets) {
        return elements.binding.isDynamic() ? dynamicOffsets.get(elements.binding.firstDynamic() + element) : 0;
    }

    /** Returns words for what one element holds, or null if nothing. */
    public synchronized @Nullable String describe(int binding, int element, List<Integer> dynamicOffsets) {
        Elements elements = bindings.get(binding);
        DescriptorValue value = elements == null ? null : elements.get(element);
        return elements == null || value == null
                ? null
                : value.describe(dynamicOffset(elements, element, dynamicOffsets));
    }
}
