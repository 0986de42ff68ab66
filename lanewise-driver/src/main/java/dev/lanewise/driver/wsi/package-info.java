/**
 * Surfaces and swapchains, headless and on X11. Presenting waits for the image and shows it before it returns, so only
 * the program's own threads use its connection to the X server, and no frame is lost when it exits.
 */
package dev.lanewise.driver.wsi;
