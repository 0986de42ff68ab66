/**
 * Graphics and mesh pipelines, render passes and draws, as a front on {@link dev.lanewise.raster} and {@link
 * dev.lanewise.mesh}.
 *
 * <p>Each piece of state has a {@link dev.lanewise.driver.graphics.StateKey}, under which a pipeline or a {@code vkCmdSet}
 * command gives its value. Both generations of render passes and dynamic rendering become one {@link
 * dev.lanewise.driver.graphics.RenderPassLayout}, so loads, resolves and synchronisation are written once.
 */
@NullMarked
package dev.lanewise.driver.graphics;

import org.jspecify.annotations.NullMarked;
