#pragma once

// Without this, libqpdf 11 warns of a class that we do not use.
#define POINTERHOLDER_TRANSITION 4

#include <qpdf/Pl_String.hh>
#include <qpdf/QPDF.hh>
#include <qpdf/QPDFPageObjectHelper.hh>

namespace snug {

using PdfObject = QPDFObjectHandle;

/// These never complain of a wrong type, which files are full of: they give null, nothing or 0.
inline PdfObject entry(PdfObject dictionary, const std::string& key) {
  if (dictionary.isStream()) dictionary = dictionary.getDict();
  return dictionary.isDictionary() ? dictionary.getKey(key) : PdfObject::newNull();
}

inline std::vector<PdfObject> elements(PdfObject array) {
  return array.isArray() ? array.getArrayAsVector() : std::vector<PdfObject>();
}

/// From the page, or from the page tree above it where PDF allows that.
inline PdfObject inherited(const PdfObject& page, const std::string& key) {
  return QPDFPageObjectHelper(page).getAttribute(key, false);
}

inline std::string name_in(PdfObject name) { return name.isName() ? name.getName() : ""; }

inline double number_in(PdfObject number) { return number.isNumber() ? number.getNumericValue() : 0; }

}  // namespace snug
