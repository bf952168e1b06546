/** What an application needs to share a GL context with a pipeline and to exchange textures with it. */
package dev.millrace.gl;
