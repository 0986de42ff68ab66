package dev.lanewise.driver.pipeline;

import static org.lwjgl.vulkan.VK10.VK_SUCCESS;

import dev.lanewise.driver.api.Out;
import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.api.VulkanObject;
import dev.lanewise.driver.device.LogicalDevice;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.spirv.SpirvModule;
import org.lwjgl.vulkan.VkShaderModuleCreateInfo;

/** A {@code VkShaderModule}. It is only a copy of the code: what is wrong with that fails the pipelines that use it. */
public final class ShaderModule extends VulkanObject {
    private final byte[] code;

    private ShaderModule(LogicalDevice device, byte[] code) {
        super(device);
        this.code = code;
    }

    byte[] code() {
        return code;
    }

    static byte[] codeOf(VkShaderModuleCreateInfo info) {
        if (info.codeSize() < 0 || info.codeSize() > SpirvModule.MAX_BYTES) {
            throw InvalidUsage.unsupported("a shader module of more than " + (SpirvModule.MAX_BYTES >> 20) + " MiB");
        }
        return Pointers.bytes(Pointers.member(info, VkShaderModuleCreateInfo.PCODE), (int) info.codeSize());
    }

    public static int vkCreateShaderModule(
            LogicalDevice device, VkShaderModuleCreateInfo info, long allocator, Out module) {
        module.set(new ShaderModule(device, codeOf(info)));
        return VK_SUCCESS;
    }

    public static void vkDestroyShaderModule(LogicalDevice device, ShaderModule module, long allocator) {
        module.destroy();
    }
}
