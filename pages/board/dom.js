// Making elements. Strings go in as text nodes, so a user's text is never read as markup.

export function element(tag, className = "", ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

export function button(className, onClick, ...children) {
  const made = element("button", className, ...children);
  made.addEventListener("click", onClick);
  return made;
}

/** Sets where an element lies on its lane, in minutes. */
export function placed(item, from, minutes) {
  item.style.setProperty("--from", from);
  item.style.setProperty("--minutes", minutes);
  return item;
}

export function clock(minutes) {
  const twoDigits = (number) => String(number).padStart(2, "0");
  const ofDay = ((minutes % 1440) + 1440) % 1440;
  return `${twoDigits(Math.floor(ofDay / 60))}:${twoDigits(ofDay % 60)}`;
}

export function signed(number) {
  return number < 0 ? `−${-number}` : `${number > 0 ? "+" : ""}${number}`;
}

/** The first and last of each unbroken run in a rising list: [-5, 0, 15] by 5 gives [[-5, 0], [15, 15]]. */
export function runs(numbers, step) {
  const found = [];
  for (const number of numbers) {
    if (found.at(-1)?.[1] === number - step) found.at(-1)[1] = number;
    else found.push([number, number]);
  }
  return found;
}
