/** Video inside a Swing application. */
package dev.millrace.desktop;
