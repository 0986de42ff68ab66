package dev.lanewise.driver.descriptor;

import static org.lwjgl.system.MemoryUtil.memPutInt;
import static org.lwjgl.vulkan.VK10.VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
import static org.lwjgl.vulkan.VK10.VK_DESCRIPTOR_TYPE_SAMPLER;
import static org.lwjgl.vulkan.VK10.VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC;
import static org.lwjgl.vulkan.VK10.VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC;
import static org.lwjgl.vulkan.VK10.VK_FALSE;
import static org.lwjgl.vulkan.VK10.VK_SUCCESS;
import static org.lwjgl.vulkan.VK10.VK_TRUE;
import static org.lwjgl.vulkan.VK12.VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_BINDING_FLAGS_CREATE_INFO;
import static org.lwjgl.vulkan.VK12.VK_STRUCTURE_TYPE_DESCRIPTOR_SET_VARIABLE_DESCRIPTOR_COUNT_LAYOUT_SUPPORT;
import static org.lwjgl.vulkan.VK13.VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK;

import dev.lanewise.driver.api.Chain;
import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.api.Out;
import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.api.VulkanObject;
import dev.lanewise.driver.device.LogicalDevice;
import dev.lanewise.driver.physical.DeviceProperties;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.lower.Limits;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.lwjgl.vulkan.VkDescriptorSetLayoutBinding;
import org.lwjgl.vulkan.VkDescriptorSetLayoutBindingFlagsCreateInfo;
import org.lwjgl.vulkan.VkDescriptorSetLayoutCreateInfo;
import org.lwjgl.vulkan.VkDescriptorSetLayoutSupport;
import org.lwjgl.vulkan.VkDescriptorSetVariableDescriptorCountLayoutSupport;

/** A {@code VkDescriptorSetLayout}. What is made from it may outlive its handle. */
public final class DescriptorSetLayout extends VulkanObject {
    /**
     * One binding.
     *
     * @param count the elements; for an inline uniform block, the bytes
     * @param firstDynamic the place of its first element among the set's dynamic offsets
     * @param immutableSamplers one for each element, or none
     */
    public record Binding(
            int number, int type, int count, int flags, int firstDynamic, List<VulkanObject> immutableSamplers) {
        boolean isDynamic() {
            return type == VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC
                    || type == VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC;
        }

        boolean isInline() {
            return type == VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK;
        }

        boolean has(int flag) {
            return (flags & flag) != 0;
        }
    }

    private final NavigableMap<Integer, Binding> bindings = new TreeMap<>();
    private int dynamicOffsets;

    private DescriptorSetLayout(LogicalDevice device, VkDescriptorSetLayoutCreateInfo info) {
        super(device);
        VkDescriptorSetLayoutBindingFlagsCreateInfo extra = Chain.find(
                info,
                VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_BINDING_FLAGS_CREATE_INFO,
                VkDescriptorSetLayoutBindingFlagsCreateInfo::create);
        List<Integer> flags = extra == null
                ? List.of()
                : Pointers.ints(
                        extra.bindingCount(),
                        Pointers.member(extra, VkDescriptorSetLayoutBindingFlagsCreateInfo.PBINDINGFLAGS));
        List<VkDescriptorSetLayoutBinding> given = bindingsOf(info);
        List<Integer> order = new ArrayList<>();
        for (int n = 0; n < given.size(); n++) {
            order.add(n);
        }
        order.sort(Comparator.comparingInt(n -> given.get(n).binding()));
        for (int n : order) {
            add(given.get(n), n < flags.size() ? flags.get(n) : 0);
        }
    }

    private static List<VkDescriptorSetLayoutBinding> bindingsOf(VkDescriptorSetLayoutCreateInfo info) {
        return Pointers.list(
                info.bindingCount(),
                Pointers.member(info, VkDescriptorSetLayoutCreateInfo.PBINDINGS),
                VkDescriptorSetLayoutBinding.SIZEOF,
                VkDescriptorSetLayoutBinding::create);
    }

    private void add(VkDescriptorSetLayoutBinding given, int flags) {
        int type = given.descriptorType();
        int count = (int) Math.min(Integer.toUnsignedLong(given.descriptorCount()), Integer.MAX_VALUE);
        long samplers = Pointers.member(given, VkDescriptorSetLayoutBinding.PIMMUTABLESAMPLERS);
        boolean sampled = type == VK_DESCRIPTOR_TYPE_SAMPLER || type == VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
        Binding binding = new Binding(
                given.binding(),
                type,
                count,
                flags,
                dynamicOffsets,
                sampled && samplers != 0 ? Handles.list(count, samplers, VulkanObject.class) : List.of());
        if (binding.isInline() && count > DeviceProperties.MAX_INLINE_UNIFORM_BLOCK_SIZE) {
            throw new InvalidUsage(
                    "VUID-VkDescriptorSetLayoutBinding-descriptorType-08004",
                    "an inline uniform block has more than " + DeviceProperties.MAX_INLINE_UNIFORM_BLOCK_SIZE
                            + " bytes");
        }
        if (bindings.put(binding.number(), binding) != null) {
            throw new InvalidUsage(
                    "VUID-VkDescriptorSetLayoutCreateInfo-binding-00279",
                    "binding " + binding.number() + " is declared twice");
        }
        dynamicOffsets += binding.isDynamic() ? count : 0;
    }

    NavigableMap<Integer, Binding> bindings() {
        return bindings;
    }

    public boolean isIdenticalTo(DescriptorSetLayout other) {
        return this == other || bindings.equals(other.bindings);
    }

    /** Returns how many dynamic offsets binding a set takes. */
    public int dynamicOffsets() {
        return dynamicOffsets;
    }

    public static int vkCreateDescriptorSetLayout(
            LogicalDevice device, VkDescriptorSetLayoutCreateInfo info, long allocator, Out layout) {
        layout.set(new DescriptorSetLayout(device, info));
        return VK_SUCCESS;
    }

    public static void vkDestroyDescriptorSetLayout(LogicalDevice device, DescriptorSetLayout layout, long allocator) {
        layout.destroy();
    }

    public static void vkGetDescriptorSetLayoutSupport(
            LogicalDevice device, VkDescriptorSetLayoutCreateInfo info, VkDescriptorSetLayoutSupport support) {
        boolean fits = bindingsOf(info).stream()
                .allMatch(binding -> Integer.toUnsignedLong(binding.descriptorCount()) <= Limits.MAX_DESCRIPTORS);
        memPutInt(support.address() + VkDescriptorSetLayoutSupport.SUPPORTED, fits ? VK_TRUE : VK_FALSE);
        Long variable = Chain.find(
                support, VK_STRUCTURE_TYPE_DESCRIPTOR_SET_VARIABLE_DESCRIPTOR_COUNT_LAYOUT_SUPPORT, at -> at);
        if (variable != null) {
            memPutInt(
                    variable + VkDescriptorSetVariableDescriptorCountLayoutSupport.MAXVARIABLEDESCRIPTORCOUNT,
                    Limits.MAX_DESCRIPTORS);
        }
    }
}
