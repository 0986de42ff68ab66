package dev.lanewise.driver.graphics;

import static org.lwjgl.vulkan.VK10.VK_VERTEX_INPUT_RATE_INSTANCE;
import static org.lwjgl.vulkan.VK14.VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_DIVISOR_STATE_CREATE_INFO;

import dev.lanewise.driver.api.Chain;
import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.physical.DeviceProperties;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.image.Format;
import dev.lanewise.image.FormatFeature;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.lwjgl.vulkan.VkPipelineVertexInputDivisorStateCreateInfo;
import org.lwjgl.vulkan.VkPipelineVertexInputStateCreateInfo;
import org.lwjgl.vulkan.VkVertexInputAttributeDescription;
import org.lwjgl.vulkan.VkVertexInputAttributeDescription2EXT;
import org.lwjgl.vulkan.VkVertexInputBindingDescription;
import org.lwjgl.vulkan.VkVertexInputBindingDescription2EXT;
import org.lwjgl.vulkan.VkVertexInputBindingDivisorDescription;

/** Which attributes a vertex shader is given, and from which bindings. */
record VertexInput(List<Attribute> attributes) {
    static final VertexInput NONE = new VertexInput(List.of());

    record Binding(int number, int stride, boolean perInstance, int divisor) {}

    record Attribute(int location, Binding binding, Format format, int offset) {}

    static VertexInput of(VkPipelineVertexInputStateCreateInfo info) {
        Map<Integer, Integer> divisors = new HashMap<>();
        VkPipelineVertexInputDivisorStateCreateInfo extra = Chain.find(
                info,
                VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_DIVISOR_STATE_CREATE_INFO,
                VkPipelineVertexInputDivisorStateCreateInfo::create);
        if (extra != null) {
            Pointers.list(
                            extra.vertexBindingDivisorCount(),
                            Pointers.member(extra, VkPipelineVertexInputDivisorStateCreateInfo.PVERTEXBINDINGDIVISORS),
                            VkVertexInputBindingDivisorDescription.SIZEOF,
                            VkVertexInputBindingDivisorDescription::create)
                    .forEach(each -> divisors.put(each.binding(), each.divisor()));
        }
        List<Binding> bindings = Pointers.list(
                info.vertexBindingDescriptionCount(),
                Pointers.member(info, VkPipelineVertexInputStateCreateInfo.PVERTEXBINDINGDESCRIPTIONS),
                VkVertexInputBindingDescription.SIZEOF,
                at -> {
                    VkVertexInputBindingDescription given = VkVertexInputBindingDescription.create(at);
                    return binding(
                            given.binding(),
                            given.stride(),
                            given.inputRate(),
                            divisors.getOrDefault(given.binding(), 1));
                });
        return new VertexInput(Pointers.list(
                info.vertexAttributeDescriptionCount(),
                Pointers.member(info, VkPipelineVertexInputStateCreateInfo.PVERTEXATTRIBUTEDESCRIPTIONS),
                VkVertexInputAttributeDescription.SIZEOF,
                at -> {
                    VkVertexInputAttributeDescription given = VkVertexInputAttributeDescription.create(at);
                    return attribute(given.location(), bindings, given.binding(), given.format(), given.offset());
                }));
    }

    /** Reads the arrays of {@code vkCmdSetVertexInputEXT}. */
    static VertexInput of(int bindingCount, long bindingArray, int attributeCount, long attributeArray) {
        List<Binding> bindings =
                Pointers.list(bindingCount, bindingArray, VkVertexInputBindingDescription2EXT.SIZEOF, at -> {
                    VkVertexInputBindingDescription2EXT given = VkVertexInputBindingDescription2EXT.create(at);
                    return binding(given.binding(), given.stride(), given.inputRate(), given.divisor());
                });
        return new VertexInput(
                Pointers.list(attributeCount, attributeArray, VkVertexInputAttributeDescription2EXT.SIZEOF, at -> {
                    VkVertexInputAttributeDescription2EXT given = VkVertexInputAttributeDescription2EXT.create(at);
                    return attribute(given.location(), bindings, given.binding(), given.format(), given.offset());
                }));
    }

    private static Binding binding(int number, int stride, int rate, int divisor) {
        return new Binding(
                Arguments.atMost(
                        number,
                        DeviceProperties.MAX_VERTEX_INPUTS - 1,
                        "a vertex binding",
                        "VUID-VkVertexInputBindingDescription-binding-00618"),
                Arguments.atMost(
                        stride,
                        DeviceProperties.MAX_VERTEX_STRIDE,
                        "a vertex stride",
                        "VUID-VkVertexInputBindingDescription-stride-00619"),
                rate == VK_VERTEX_INPUT_RATE_INSTANCE,
                divisor);
    }

    private static Attribute attribute(int location, List<Binding> bindings, int number, int vkFormat, int offset) {
        Arguments.atMost(
                location,
                DeviceProperties.MAX_VERTEX_INPUTS - 1,
                "an attribute's location",
                "VUID-VkVertexInputAttributeDescription-location-00620");
        Arguments.atMost(
                offset,
                DeviceProperties.MAX_VERTEX_STRIDE - 1,
                "an attribute's offset",
                "VUID-VkVertexInputAttributeDescription-offset-00622");
        Format format = Format.byNumber(vkFormat);
        if (format == null || !FormatFeature.ofBuffer(format).contains(FormatFeature.VERTEX_BUFFER)) {
            throw new InvalidUsage(
                    "VUID-VkVertexInputAttributeDescription-format-00623",
                    "the attribute at location " + location + " has a format that vertex buffers cannot have");
        }
        for (Binding binding : bindings) {
            if (binding.number() == number) {
                return new Attribute(location, binding, format, offset);
            }
        }
        throw new InvalidUsage(
                "VUID-VkPipelineVertexInputStateCreateInfo-binding-00615",
                "the attribute at location " + location + " is in binding " + number + ", which is not described");
    }
}
