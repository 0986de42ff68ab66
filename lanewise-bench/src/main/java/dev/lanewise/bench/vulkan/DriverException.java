package dev.lanewise.bench.vulkan;

/** There is no usable driver, or a call to it failed. The message says which. */
public final class DriverException extends RuntimeException {
    public DriverException(String message) {
        super(message);
    }

    static void check(int result, String call) {
        if (result < 0) {
            throw new DriverException(call + " failed with VkResult " + result);
        }
    }
}
