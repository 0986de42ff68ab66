package dev.lanewise.driver.command;

import static org.lwjgl.vulkan.VK10.VK_SUCCESS;

import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.api.VulkanObject;
import dev.lanewise.driver.device.LogicalDevice;
import dev.lanewise.driver.session.InvalidUsage;
import java.util.ArrayList;
import java.util.List;
import org.lwjgl.vulkan.VkCommandBufferBeginInfo;
import org.lwjgl.vulkan.VkDebugUtilsLabelEXT;

/** A {@code VkCommandBuffer}, primary or secondary. */
public final class CommandBuffer extends VulkanObject {
    /** A command, and the function that recorded it. */
    public record Entry(String entryPoint, Command command) {}

    private enum State {
        INITIAL,
        RECORDING,
        EXECUTABLE
    }

    private final LogicalDevice device;
    private List<Entry> entries = new ArrayList<>();
    private State state = State.INITIAL;
    private String entryPoint = "";

    CommandBuffer(CommandPool pool, LogicalDevice device) {
        super(pool);
        this.device = device;
    }

    @Override
    protected boolean isDispatchable() {
        return true;
    }

    @Override
    protected void entered(String name) {
        entryPoint = name;
    }

    public LogicalDevice device() {
        return device;
    }

    /** Adds a command, under the name of the function that is being called. */
    public void add(Command command) {
        if (state != State.RECORDING) {
            throw new InvalidUsage("VUID-" + entryPoint + "-commandBuffer-recording", this + " is not being recorded");
        }
        entries.add(new Entry(entryPoint, command));
    }

    /** Returns the finished recording, which a later reset does not change. {@code rule} is broken if there is none. */
    public List<Entry> recording(String rule) {
        if (state != State.EXECUTABLE) {
            throw new InvalidUsage(
                    rule, this + (state == State.INITIAL ? " has not been recorded" : " has not been ended"));
        }
        return entries;
    }

    void reset() {
        entries = new ArrayList<>();
        state = State.INITIAL;
    }

    public static int vkBeginCommandBuffer(CommandBuffer buffer, VkCommandBufferBeginInfo info) {
        buffer.reset();
        buffer.state = State.RECORDING;
        return VK_SUCCESS;
    }

    public static int vkEndCommandBuffer(CommandBuffer buffer) {
        if (buffer.state != State.RECORDING) {
            throw new InvalidUsage("VUID-vkEndCommandBuffer-commandBuffer-00059", buffer + " is not being recorded");
        }
        buffer.state = State.EXECUTABLE;
        return VK_SUCCESS;
    }

    public static int vkResetCommandBuffer(CommandBuffer buffer, int flags) {
        buffer.reset();
        return VK_SUCCESS;
    }

    public static void vkCmdExecuteCommands(CommandBuffer buffer, int count, long secondaries) {
        for (CommandBuffer secondary : Handles.list(count, secondaries, CommandBuffer.class)) {
            List<Entry> recording = secondary.recording("VUID-vkCmdExecuteCommands-pCommandBuffers-00089");
            buffer.add(execution -> {
                secondary.requireAlive();
                execution.replay(recording);
            });
        }
    }

    /** There is one device, so no mask can leave it out. */
    public static void vkCmdSetDeviceMask(CommandBuffer buffer, int mask) {}

    public static void vkCmdBeginDebugUtilsLabelEXT(CommandBuffer buffer, VkDebugUtilsLabelEXT label) {
        String name = labelName(label);
        buffer.add(execution -> execution.labels().begin(name));
    }

    public static void vkCmdEndDebugUtilsLabelEXT(CommandBuffer buffer) {
        buffer.add(execution -> execution.labels().end());
    }

    public static void vkCmdInsertDebugUtilsLabelEXT(CommandBuffer buffer, VkDebugUtilsLabelEXT label) {
        String name = labelName(label);
        buffer.add(execution -> execution.labels().insert(name));
    }

    public static String labelName(VkDebugUtilsLabelEXT label) {
        return Pointers.string(Pointers.member(label, VkDebugUtilsLabelEXT.PLABELNAME));
    }
}
