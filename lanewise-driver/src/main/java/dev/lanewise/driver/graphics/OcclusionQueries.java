package dev.lanewise.driver.graphics;

import static org.lwjgl.vulkan.VK10.VK_QUERY_TYPE_OCCLUSION;

import dev.lanewise.driver.command.CommandBuffer;
import dev.lanewise.driver.command.QueryPool;
import dev.lanewise.driver.session.InvalidUsage;
import org.jspecify.annotations.Nullable;

/** The occlusion query that is active in a command buffer, if one is. Every count is precise. */
public final class OcclusionQueries {
    private @Nullable QueryPool pool;
    private int query;
    private long samples;

    OcclusionQueries() {}

    void count(long samplesPassed) {
        samples += samplesPassed;
    }

    public static void vkCmdBeginQuery(CommandBuffer buffer, QueryPool pool, int query, int flags) {
        if (pool.type() != VK_QUERY_TYPE_OCCLUSION) {
            throw new InvalidUsage(
                    "VUID-vkCmdBeginQuery-queryType-02804",
                    pool + " holds timestamps, which are written and not begun");
        }
        buffer.add(execution -> {
            OcclusionQueries state = GraphicsContext.of(execution).queries();
            if (state.pool != null) {
                throw new InvalidUsage(
                        "VUID-vkCmdBeginQuery-queryPool-01922",
                        "query " + state.query + " of " + state.pool + " is still active");
            }
            state.pool = pool;
            state.query = query;
            state.samples = 0;
        });
    }

    public static void vkCmdEndQuery(CommandBuffer buffer, QueryPool pool, int query) {
        buffer.add(execution -> {
            OcclusionQueries state = GraphicsContext.of(execution).queries();
            if (!pool.equals(state.pool) || query != state.query) {
                throw new InvalidUsage(
                        "VUID-vkCmdEndQuery-None-01923",
                        "query " + Integer.toUnsignedString(query) + " of " + pool + " is not active");
            }
            state.pool = null;
            pool.complete(execution, query, state.samples);
        });
    }
}
