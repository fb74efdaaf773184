/** The names under which a cell reaches its imports and files, once they are taken out of Framework's hands. */
export const IMPORT_CALL = "_importLibrary";
export const ATTACHMENT_CALL = "_attachment";
