import type {View} from "../exhibit.js";

/** The items whose names the view asks for, or all of them. */
export function selected<Item extends {name: string} | string>(view: View, items: Item[]): Item[] {
  const {only} = view;
  return only ? items.filter((item) => only.includes(typeof item === "string" ? item : item.name)) : items;
}
