package dev.lanewise.driver.command;

import static org.lwjgl.vulkan.VK10.VK_ERROR_DEVICE_LOST;
import static org.lwjgl.vulkan.VK10.VK_NOT_READY;
import static org.lwjgl.vulkan.VK10.VK_QUERY_RESULT_64_BIT;
import static org.lwjgl.vulkan.VK10.VK_QUERY_RESULT_PARTIAL_BIT;
import static org.lwjgl.vulkan.VK10.VK_QUERY_RESULT_WAIT_BIT;
import static org.lwjgl.vulkan.VK10.VK_QUERY_RESULT_WITH_AVAILABILITY_BIT;
import static org.lwjgl.vulkan.VK10.VK_QUERY_TYPE_OCCLUSION;
import static org.lwjgl.vulkan.VK10.VK_QUERY_TYPE_TIMESTAMP;
import static org.lwjgl.vulkan.VK10.VK_SUCCESS;

import dev.lanewise.check.sync.AccessType;
import dev.lanewise.check.sync.ByteRanges;
import dev.lanewise.check.sync.Stage;
import dev.lanewise.driver.api.Out;
import dev.lanewise.driver.api.VulkanObject;
import dev.lanewise.driver.device.LogicalDevice;
import dev.lanewise.driver.memory.Buffer;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.report.Kind;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.time.Duration;
import java.util.Arrays;
import java.util.BitSet;
import java.util.concurrent.locks.LockSupport;
import org.lwjgl.vulkan.VkQueryPoolCreateInfo;

/** A {@code VkQueryPool}, whose queries each give one number. */
public final class QueryPool extends VulkanObject {
    private static final long POLL_NANOS = 100_000;

    private final int type;
    private final long[] values;
    private final BitSet available = new BitSet();

    private QueryPool(LogicalDevice device, int type, int count) {
        super(device);
        this.type = type;
        this.values = new long[count];
    }

    /** Returns the {@code VkQueryType}. */
    public int type() {
        return type;
    }

    /** Ends a query. With multiview the value is that of all views, and the queries of the others get zero. */
    public synchronized void complete(Execution execution, int query, long value) {
        int count = ActiveViews.of(execution).count();
        requireRange(query, count);
        Arrays.fill(values, query, query + count, 0);
        values[query] = value;
        available.set(query, query + count);
    }

    private synchronized void reset(int first, int count) {
        requireRange(first, count);
        available.clear(first, first + count);
    }

    private void requireRange(int first, int count) {
        requireAlive();
        if (first < 0 || count < 0 || count > values.length - first) {
            throw new InvalidUsage(
                    null,
                    this + " has no " + Integer.toUnsignedString(count) + " queries from "
                            + Integer.toUnsignedString(first));
        }
    }

    private synchronized boolean allAvailable(int first, int count) {
        requireRange(first, count);
        return available.nextClearBit(first) >= first + count;
    }

    private static int width(int flags) {
        return (flags & VK_QUERY_RESULT_64_BIT) != 0 ? Long.BYTES : Integer.BYTES;
    }

    private static long resultBytes(int count, long stride, int flags) {
        return count == 0
                ? 0
                : (count - 1) * stride
                        + (long) width(flags) * ((flags & VK_QUERY_RESULT_WITH_AVAILABILITY_BIT) != 0 ? 2 : 1);
    }

    /** Writes results, and returns whether all were available. */
    private synchronized boolean write(int first, int count, MemorySegment results, long stride, int flags) {
        boolean all = allAvailable(first, count);
        for (int n = 0; n < count; n++) {
            boolean ready = available.get(first + n);
            if (ready || (flags & VK_QUERY_RESULT_PARTIAL_BIT) != 0) {
                put(results, n * stride, flags, ready ? values[first + n] : 0);
            }
            if ((flags & VK_QUERY_RESULT_WITH_AVAILABILITY_BIT) != 0) {
                put(results, n * stride + width(flags), flags, ready ? 1 : 0);
            }
        }
        return all;
    }

    private static void put(MemorySegment results, long offset, int flags, long value) {
        if (width(flags) == Long.BYTES) {
            results.set(ValueLayout.JAVA_LONG_UNALIGNED, offset, value);
        } else {
            results.set(ValueLayout.JAVA_INT_UNALIGNED, offset, (int) value);
        }
    }

    public static int vkCreateQueryPool(LogicalDevice device, VkQueryPoolCreateInfo info, long allocator, Out pool) {
        if (info.queryType() != VK_QUERY_TYPE_TIMESTAMP && info.queryType() != VK_QUERY_TYPE_OCCLUSION) {
            throw InvalidUsage.unsupported("query type " + info.queryType());
        }
        if (info.queryCount() <= 0) {
            throw new InvalidUsage("VUID-VkQueryPoolCreateInfo-queryCount-02763", "the pool has no queries");
        }
        pool.set(new QueryPool(device, info.queryType(), info.queryCount()));
        return VK_SUCCESS;
    }

    public static void vkDestroyQueryPool(LogicalDevice device, QueryPool pool, long allocator) {
        pool.destroy();
    }

    public static void vkResetQueryPool(LogicalDevice device, QueryPool pool, int first, int count) {
        pool.reset(first, count);
    }

    public static int vkGetQueryPoolResults(
            LogicalDevice device, QueryPool pool, int first, int count, long size, Out data, long stride, int flags) {
        if (stride < 0 || resultBytes(count, stride, flags) > size) {
            throw new InvalidUsage(
                    "VUID-vkGetQueryPoolResults-dataSize-00817", "the results do not fit in " + size + " bytes");
        }
        if ((flags & VK_QUERY_RESULT_WAIT_BIT) != 0) {
            pool.await(device, first, count);
        }
        if (device.isLost()) {
            return VK_ERROR_DEVICE_LOST;
        }
        return pool.write(first, count, MemorySegment.ofAddress(data.address()).reinterpret(size), stride, flags)
                ? VK_SUCCESS
                : VK_NOT_READY;
    }

    /** Gives up once the device has been idle for the time limit, as no command will end the query then. */
    private void await(LogicalDevice device, int first, int count) {
        for (long idleSince = System.nanoTime();
                !allAvailable(first, count) && !device.isLost();
                LockSupport.parkNanos(POLL_NANOS)) {
            idleSince = device.isExecuting() ? System.nanoTime() : idleSince;
            if (Duration.ofNanos(System.nanoTime() - idleSince)
                            .compareTo(device.session().options().settings().timeout())
                    > 0) {
                throw new InvalidUsage(
                        Kind.TIMEOUT, null, "no command ended the queries of " + this + " within the time limit");
            }
        }
    }

    public static void vkCmdResetQueryPool(CommandBuffer buffer, QueryPool pool, int first, int count) {
        buffer.add(_ -> pool.reset(first, count));
    }

    public static void vkCmdWriteTimestamp(CommandBuffer buffer, int stage, QueryPool pool, int query) {
        vkCmdWriteTimestamp2(buffer, stage, pool, query);
    }

    public static void vkCmdWriteTimestamp2(CommandBuffer buffer, long stage, QueryPool pool, int query) {
        buffer.add(execution -> pool.complete(execution, query, System.nanoTime()));
    }

    public static void vkCmdCopyQueryPoolResults(
            CommandBuffer buffer,
            QueryPool pool,
            int first,
            int count,
            Buffer target,
            long offset,
            long stride,
            int flags) {
        buffer.add(execution -> {
            MemorySegment results = target.bytes(
                    offset, resultBytes(count, stride, flags), "VUID-vkCmdCopyQueryPoolResults-dstBuffer-00824");
            if (execution.memory().isListening()) {
                ByteRanges.Builder written = new ByteRanges.Builder();
                for (int n = 0; n < count; n++) {
                    long start = results.address() + n * stride;
                    written.add(start, start + resultBytes(1, stride, flags));
                }
                execution
                        .memory()
                        .write(
                                Stage.COPY,
                                AccessType.TRANSFER_WRITE,
                                target.region(offset, 0).with(written.build()));
            }
            pool.write(first, count, results, stride, flags);
        });
    }
}
